<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up signal with a two-filament lamp and three feeds, of which it needs two. The rates are for illustration. -->
<opsa-mef>
  <define-fault-tree name="signal">
    <define-gate name="dark">
      <label>The signal goes dark</label>
      <or>
        <basic-event name="cable"/>
        <gate name="lamp"/>
        <gate name="power"/>
      </or>
    </define-gate>
    <define-gate name="lamp">
      <label>Neither filament lights</label>
      <and>
        <basic-event name="main-filament"/>
        <or>
          <basic-event name="spare-filament"/>
          <basic-event name="changeover"/>
        </or>
      </and>
    </define-gate>
    <define-gate name="power">
      <label>Two of the three feeds fail</label>
      <atleast min="2">
        <basic-event name="feed-1"/>
        <basic-event name="feed-2"/>
        <basic-event name="feed-3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="filament-rate" unit="hours-1"><float value="5e-6"/></define-parameter>
    <define-parameter name="filament">
      <exponential><parameter name="filament-rate"/><system-mission-time/></exponential>
    </define-parameter>
    <define-parameter name="feed">
      <exponential><float value="1e-6"/><system-mission-time/></exponential>
    </define-parameter>
    <define-basic-event name="cable">
      <label>The cable is cut</label>
      <exponential><float value="1e-7"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="changeover">
      <label>The changeover relay sticks</label>
      <float value="0.01"/>
    </define-basic-event>
    <define-basic-event name="main-filament"><parameter name="filament"/></define-basic-event>
    <define-basic-event name="spare-filament"><parameter name="filament"/></define-basic-event>
    <define-basic-event name="feed-1"><parameter name="feed"/></define-basic-event>
    <define-basic-event name="feed-2"><parameter name="feed"/></define-basic-event>
    <define-basic-event name="feed-3"><parameter name="feed"/></define-basic-event>
  </model-data>
</opsa-mef>
