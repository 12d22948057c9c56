//! Smidge's virtual machine.
