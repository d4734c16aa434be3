"""Workbooks: a template's request as sheets that follow from its schema, and its plan as grids and rows."""
