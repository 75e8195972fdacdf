"""What an operator can set. Each setting is one validated FARKAS_* environment variable."""

from settings.parsers import is_loopback
from settings.table import Settings, SettingsError

__all__ = ["Settings", "SettingsError", "is_loopback"]
