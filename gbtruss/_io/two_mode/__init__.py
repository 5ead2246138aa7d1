"""Two-mode data in: who belongs to which group, from any file or object."""

from gbtruss._io.two_mode.projecting import (
    ProjectedInput,
    memberships_again,
    project_data,
    two_mode_options,
)
from gbtruss._io.two_mode.sides import GROUPS, Sides
