//! Linear logic, through the library and the program.

mod golden;
