from tests.command.conftest import price

__all__ = ["price"]
