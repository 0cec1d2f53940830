//! Calls that reach all five drivers and every part of the runtime.
//!
//! Each chip and each argument passes through `any`, so no check is optimised away for its value.

use core::hint::black_box as any;

use regsmith::int::{u3, u6, u9};
use stv_drivers::stv0116::values::Standard;
use stv_drivers::stv0116::{LineForcing, PaletteEntry, Subcarrier, Timing, YCrCb};
use stv_drivers::stv224x::{ManualCutoff, variants};
use stv_drivers::{Geometry, Rgb, stv224x, stv2118b, stv2162, stv2216};

use super::drivers::{self, Picture};
use super::runtime::{Direct, Shadow};
use regsmith_firmware::Bus;
use regsmith_firmware::sensor::registers::{CountHigh, CountLow, Events, Key, Level, Pressure};
use regsmith_firmware::sensor::{self, Sensor, buffers, commands, fields};

const CODE: u6 = u6::new(1);

const GEOMETRY: Geometry = Geometry {
    horizontal_position: CODE,
    vertical_position: u3::new(1),
    vertical_amplitude: CODE,
};

const CUTOFF: ManualCutoff = ManualCutoff {
    red: u9::new(1),
    green: u9::new(2),
    blue: 3,
};

io!(
    /// Makes every call once.
    pub async fn tour() {
        keep!(processors(), encoder(), runtime());
    }
);

io!(
    async fn processors() {
        let mut chip = drivers::Stv2118b::new(Bus, stv2118b::Controls::RESET);
        let chip = any(&mut chip);
        keep!(drivers::identify(Bus), chip.power_up(), chip.status());
        keep!(chip.set_contrast(any(1)), chip.set_geometry(any(GEOMETRY)));
        keep!(chip.set_white_point(any(Rgb::new(CODE, CODE, CODE))));

        let mut chip = drivers::Stv2216::new(Bus, stv2216::Controls::RESET);
        let chip = any(&mut chip);
        keep!(chip.power_up(), chip.status(), chip.set_brightness(any(1)));
        keep!(chip.set_volume(any(CODE)), chip.set_mute(any(true)));
        keep!(chip.set_black_point(any(CODE), any(CODE)));

        let mut chip = drivers::Stv2162::new(Bus, stv2162::start_values(any(CODE)));
        let chip = any(&mut chip);
        keep!(chip.power_up(), chip.poll(), chip.set_saturation(any(1)));
        keep!(chip.recover_from_overload(), chip.cutoff_counters());

        let start = stv224x::Controls::RESET;
        let mut chip = drivers::Stv224x::<variants::Stv2248, _>::new(Bus, start);
        let chip = any(&mut chip);
        keep!(chip.power_up(), chip.poll(), chip.enable_fm_wide());
        keep!(chip.set_manual_cutoff(any(CUTOFF)));
        keep!(chip.set_automatic_cutoff());
    }
);

io!(
    async fn encoder() {
        let subcarrier = Subcarrier::from_hz(any(4e6)).unwrap_or(Subcarrier::PAL_N);
        let colour = YCrCb::from_rgb(any(Rgb::new(1, 2, 3)));
        let mut chip = drivers::Stv0116::new(Bus);
        let chip = any(&mut chip);
        keep!(
            chip.power_up(any(Standard::NtscM), any(Timing::Eav)),
            chip.status(),
            chip.set_subcarrier(subcarrier),
            chip.reset_subcarrier(),
            chip.set_palette(any(PaletteEntry::White), colour),
            chip.set_colour_bars(any(true)),
            chip.set_line_forcing(any(LineForcing::OFF)),
            chip.line_forcing(),
        );
    }
);

io!(
    async fn runtime() {
        let mut data = [0; 40];
        let mut chip = Shadow::<Sensor, _>::spi(Bus, sensor::Controls::RESET);
        let chip = any(&mut chip);
        chip.assume_reset();
        keep!(
            chip.load(),
            chip.update(|controls| any(controls)),
            chip.command(commands::SoftReset::new()),
            chip.read_field(any(fields::STEPS)),
            chip.read_many::<(CountLow, CountHigh, Pressure)>(),
            chip.read_buffer(any(buffers::SAMPLES), any(&mut data[..])),
            chip.write_buffer(any(buffers::OUTBOX), any(&data[..])),
        );

        let mut chip = Shadow::<Sensor, _>::i2c(Bus, sensor::Controls::RESET);
        keep!(any(&mut chip).flush());

        let mut chip = Direct::<Sensor, _>::i2c(Bus);
        let chip = any(&mut chip);
        keep!(
            chip.write(any(Key::RESET)),
            chip.modify(|events: &mut Events| any(events)),
            chip.read_at(any(Level::LOW)),
            chip.modify_at(any(Level::HIGH), |level| any(level)),
            chip.command(any(commands::Measure::new())),
        );
    }
);
