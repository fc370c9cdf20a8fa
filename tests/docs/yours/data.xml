<opsa-mef>
  <model-data/>
</opsa-mef>
