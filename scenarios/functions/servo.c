/* A position servo in a closed loop. The controller is written the way Simulink generates code:
 * globals for inputs, outputs and state, and a function each to initialise and to step. The
 * adapters at the end are all that knows of Tickwise. */
#include <tickwise/signals.h>

/* The controller runs every 20 ms. In the model its force acts exactly one period later, so it
 * controls the state that it predicts for then. */
#define PERIOD 0.020

static struct {
    double setpoint, position;
} servo_U;
static struct {
    double force;
} servo_Y;
static struct {
    double last_position, past_force, present_force;
} servo_DW;

static void servo_initialize(void)
{
    servo_DW.last_position = servo_DW.past_force = servo_DW.present_force = 0.0;
}

static void servo_step(void)
{
    double speed =
        (servo_U.position - servo_DW.last_position) / PERIOD + PERIOD / 2 * servo_DW.past_force;
    double next_speed = speed + PERIOD * servo_DW.present_force;
    double next_position = servo_U.position + PERIOD * (speed + next_speed) / 2;
    servo_Y.force = 900.0 * (servo_U.setpoint - next_position) - 50.0 * next_speed;
    servo_DW.last_position = servo_U.position;
    servo_DW.past_force = servo_DW.present_force;
    servo_DW.present_force = servo_Y.force;
}

/* The functions that servo.yaml names. */

void control(void);
void move(void);

void control(void)
{
    static bool initialized;
    if (!initialized)
        servo_initialize();
    initialized = true;

    tw_work_ns(9000000); /* diagnostics come first, so the position is read late */
    TW_READ("position", servo_U.position);
    servo_U.setpoint = tw_release_ns() % 1000000000 < 500000000 ? 1.0 : 0.0;
    servo_step();
    TW_WRITE("force", servo_Y.force);
}

/* The plant: a mass of 1 kg with a little friction, every 2 ms. */
void move(void)
{
    static double position, speed;
    double force = 0.0;
    TW_READ("force", force);
    speed += 0.002 * (force - 0.5 * speed);
    position += 0.002 * speed;
    TW_WRITE("position", position);
}
