//! Random specs: the sound ones compile and work, and a planted fault gets its diagnostic.

mod sound;
