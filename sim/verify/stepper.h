/* Runs a protocol's real operations one step at a time, from any state of its memory.
 *
 * A step holds at most one access to shared memory. It also ends where an interrupt could
 * land: at a cost point, or as interrupts are unmasked. Memories, and operations that have paused
 * between two steps, are known by numbers, which are equal for those that are the same. */
#ifndef SIM_VERIFY_STEPPER_H
#define SIM_VERIFY_STEPPER_H

#include "sim/cpu/machine.h"
#include "sim/plan/plan.h"
#include "sim/verify/operation.h"
#include "sim/verify/sharing.h"

/* Two parts are enough for a copy to tear. */
enum { TW_SLOT_PARTS = 2, TW_NO_PAUSE = 0 };

typedef struct {
    uint32_t memory;
    uint32_t pause; /* TW_NO_PAUSE once the operation has returned `result` */
    tw_word result;
    bool blocked;      /* it spins, and nothing has happened */
    const char *fault; /* or NULL */

    /* Its access, if it has exactly one. */
    bool accessed;
    tw_port_call_kind kind;
    size_t word; /* of the state */
    tw_word found;
} tw_step_outcome;

typedef struct tw_stepper tw_stepper;

/* Its memory 0 is all zero. With `alone`, there is no other core to see into masked code. */
tw_stepper *tw_stepper_create(tw_arena *arena, const tw_signal_plan *signal, bool alone,
                              tw_sharing *sharing);
void tw_stepper_destroy(tw_stepper *self);

/* The operation before its first step. */
uint32_t tw_stepper_call(tw_stepper *self, tw_operation operation, tw_word reader);
tw_step_outcome tw_stepper_step(tw_stepper *self, uint32_t pause, uint32_t memory);
bool tw_stepper_is_masked(const tw_stepper *self, uint32_t pause);

tw_word tw_stepper_word(const tw_stepper *self, uint32_t memory, size_t word);
uint8_t tw_stepper_part(const tw_stepper *self, uint32_t memory, size_t slot, size_t part);
uint32_t tw_stepper_with_part(tw_stepper *self, uint32_t memory, size_t slot, size_t part,
                              uint8_t value);

#endif
