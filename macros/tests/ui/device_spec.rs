#[derive(regsmith::Device)]
#[regsmith(spec = "faulty.yaml")]
struct Faulty;

use faulty::registers::Control;

fn main() {
    let _ = (Control::RESET, faulty::Controls::ZERO);
    let _: Option<regsmith::Direct<Faulty, ()>> = None;
}
