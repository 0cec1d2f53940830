use regsmith::int::u6;
use stv_registers::stv224x::{Controls, variants::Stv2246};
use stv_registers::stv2162::{self, registers::Status};

fn forced_by_the_variant(controls: &mut Controls<Stv2246>) {
    controls.set_intercarrier(true);
}

fn read_only(status: &mut Status) {
    status.set_overload(true);
}

fn too_wide(controls: &mut stv2162::Controls, value: u6) {
    controls.set_s_correction(value);
}

fn main() {}
