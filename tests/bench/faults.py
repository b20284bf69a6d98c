"""The faults that the benchmark puts into every record of a mesh."""

from enum import Enum


class Fault(Enum):
    MISPRINTED = "a misprint in every record"
    SHORT = "a field lost from every record"
    LONG = "a spare field in every record"
    NAMESAKES = "one name for all records"
    DANGLING = "an undefined part in every cell"
    REPEATED = "a part twice in every cell"
    FLAT = "every cell flat"
    SCATTERED = "every vertex out of place"
    DOUBLED = "every cell listed twice"
    TURNED = "every second cell inside out"

    def can_be_in(self, file: str) -> bool:
        """DF-ISE has no names, and the standard file no signs."""
        return (self, file) not in {(Fault.NAMESAKES, "cube.grd"), (Fault.TURNED, "cube.std")}
