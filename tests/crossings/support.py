from interlock_fv.engine.workers import Workers
from interlock_fv.verify.crossings.examine import examine
from interlock_fv.verify.crossings.model import models_of


def examine_crossing(station):
    """In a child process, as `verify` does it: oxidd's threads would make it unsafe for later tests to fork."""
    (model,) = models_of(station)
    with Workers(1200) as workers:
        return workers.start(lambda: [examine(model)]).first()
