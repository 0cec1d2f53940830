//! The runtime and the simulator, on the invented chips.

mod simulator;
