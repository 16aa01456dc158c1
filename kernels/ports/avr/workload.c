/* What scripted tasks compute on the chip. Each byte of a value is the low byte of its instance,
 * and the `cycles` of a copy are those before each byte. */
#include "kernels/ports/avr/firmware.h"

/* Called from assembly, so that the caller need not save the registers that work.S leaves alone. */
static inline __attribute__((always_inline)) void work(tw_time cycles)
{
    register tw_time left __asm__("r22") = cycles;
    __asm__ volatile("call tw_avr_work" : "+r"(left));
}

void tw_step_work(__attribute__((unused)) const tw_job *job, const tw_step *step)
{
    work(step->cycles);
}

void tw_workload_write(__attribute__((unused)) const tw_job *job, const tw_step *step, tw_word slot)
{
    const tw_channel *channel = ((const tw_output_port *)step->object)->channel;
    volatile uint8_t *target = tw_channel_slot(channel, slot);
    uint8_t instance = ++tw_avr_instances[channel->id];
    bool paced = step->cycles > 0;
    for (size_t left = channel->slot_size; left > 0; left--) {
        if (paced)
            work(step->cycles);
        *target++ = instance;
    }
}

void tw_workload_read(const tw_job *job, const tw_step *step, tw_word slot)
{
    const tw_channel *channel = ((const tw_input_port *)step->object)->channel;
    const volatile uint8_t *source = tw_channel_slot(channel, slot);
    bool paced = step->cycles > 0;
    if (paced)
        work(step->cycles);
    uint8_t first = *source++, differences = 0;
    for (size_t left = channel->slot_size - 1; left > 0; left--) {
        if (paced)
            work(step->cycles);
        differences |= *source++ ^ first;
    }
    TW_PROBE("read task=%0 signal=%1 got=%2 torn=%3", "r"(job->routine->id), "r"(channel->id),
             "r"(first), "r"((uint8_t)(differences != 0)));
}

/* The probe of each copy has told all; a `retry` takes the last one back. */
void tw_workload_received(__attribute__((unused)) const tw_job *job,
                          __attribute__((unused)) const tw_step *step)
{
}
