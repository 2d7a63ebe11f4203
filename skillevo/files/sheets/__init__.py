"""An instance as a planner's sheets, in a workbook or a folder of CSV files."""
