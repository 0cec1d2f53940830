use stv_drivers as drivers;

macro_rules! run {
    ($call:expr) => {
        $call
    };
}

#[path = "chips/mod.rs"]
mod chips;
