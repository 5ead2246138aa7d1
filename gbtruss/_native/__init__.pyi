"""The one extension module. Each stub beside this describes a submodule of it."""
