"""The installed package: the engine is `rhomix.engine`."""
