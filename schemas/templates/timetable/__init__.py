"""The `timetable` template: a time and a room for every meeting of a school's lessons."""
