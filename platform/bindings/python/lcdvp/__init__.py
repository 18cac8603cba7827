"""Models of Hitachi LCD controllers, driven by words or by pins."""

from ._display import Display
from ._library import Error
from ._pin import Pin
from ._values import Hint, Picture, Violation, Word

__all__ = ["Display", "Error", "Hint", "Picture", "Pin", "Violation", "Word"]
