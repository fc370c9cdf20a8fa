"""Safety analyses: STPA, the hazard log, fault trees and risk."""
