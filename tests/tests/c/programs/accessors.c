/* Calls each kind of function that does not need the driver, with constants and with variables. */
#include "demo.h"
#include "sensor.h"

volatile uint8_t pins;
demo_controls_t controls;
uint32_t pressure;

int main(void)
{
    uint8_t picture = DEMO_PICTURE_RESET, found = 0u;
    demo_controls_reset(&controls);
    demo_picture_set_saturation(&picture, 40u);
    demo_controls_set_s_correction(&controls, pins);
    demo_controls_set_luma(&controls, pins, 10u);
    demo_controls_set_shift(&controls, -3);
    demo_status_get_standard_now(pins, &found);
    demo_code_of_saturation(-3, &picture);
    pins = picture ^ found ^ demo_controls_get_s_correction(&controls);
    return sensor_pressure_get_raw(pressure) < 0;
}
