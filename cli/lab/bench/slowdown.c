#include "cli/lab/bench/slowdown.h"

#include <math.h>
#include <sys/param.h>

#define ALIKE_FACTOR 1.5  /* between relay times; cores that move apart change theirs by more */
#define DOUBTED_SHARE 0.5 /* of a change in the calibration, as no model follows that exactly */
enum { FEWEST_ALIKE = 5 };

/* Noise multiplies times, so all estimates are of logarithms. */
static estimate log_ratio(const sample *numerators, const sample *denominators)
{
    sample logs = {.count = numerators->count < denominators->count ? numerators->count : denominators->count};
    for (size_t i = 0; i < logs.count; i++)
        logs.values[i] = log(numerators->values[i] / denominators->values[i]);
    return sample_trimmed_mean(&logs);
}

static time_verdict judge(estimate change, double threshold)
{
    time_verdict verdict = {PACE_UNDECIDED, exp(change.value), exp(change.value - change.margin),
                            exp(change.value + change.margin)};
    if (verdict.ratio > 1 + threshold && verdict.least > 1)
        verdict.pace = PACE_SLOWER;
    else if (verdict.ratio <= 1 + threshold && verdict.most < 1 + 2 * threshold)
        verdict.pace = PACE_STEADY;
    return verdict;
}

time_verdict judge_paired(const timings *before, const timings *now, double threshold)
{
    const time_verdict elapsed = judge(log_ratio(&now->seconds, &before->seconds), threshold);
    const time_verdict working = judge(log_ratio(&now->cpu_seconds, &before->cpu_seconds), threshold);
    /* On a busy machine processor time is the steadier, but it cannot clear a run that has begun to wait. */
    const bool confirmed = elapsed.pace == PACE_UNDECIDED && elapsed.ratio > 1 + threshold;
    return confirmed && working.pace == PACE_SLOWER ? working : elapsed;
}

static estimate calibrated(const timings *measured)
{
    return log_ratio(&measured->seconds, &measured->calibration_seconds);
}

static double change_of_median(const sample *before, const sample *now)
{
    return before->count && now->count ? fabs(log(sample_spread(now).median / sample_spread(before).median)) : 0;
}

/* The spread of each side's runs says nothing of how the machine changed between them. */
static double drift_allowance(const timings *before, const timings *now)
{
    return DOUBTED_SHARE * fmax(change_of_median(&before->calibration_seconds, &now->calibration_seconds),
                                change_of_median(&before->relay_seconds, &now->relay_seconds));
}

static time_verdict judge_calibrated(const timings *before, const timings *now, double threshold)
{
    const estimate first = calibrated(before), second = calibrated(now);
    const double margin = hypot(first.margin, second.margin) + drift_allowance(before, now);
    time_verdict verdict = judge((estimate){second.value - first.value, margin}, threshold);
    /* The calibration may have gained more from a quiet machine than the program did. Disturbances only add time, so
     * a program that can still match its best run is not slower. */
    const double best = sample_spread(&now->seconds).least / sample_spread(&before->seconds).least;
    if (verdict.pace == PACE_SLOWER && best < 1 + threshold / 2)
        verdict.pace = PACE_UNDECIDED;
    return verdict;
}

static void copy_value(sample *to, const sample *from, size_t index)
{
    to->values[to->count++] = from->values[index];
}

static timings runs_with_relay(const timings *all, double relay_seconds)
{
    timings alike = {0};
    for (size_t i = 0; i < all->relay_seconds.count; i++) {
        if (fabs(log(all->relay_seconds.values[i] / relay_seconds)) > log(ALIKE_FACTOR))
            continue;
        copy_value(&alike.seconds, &all->seconds, i);
        copy_value(&alike.cpu_seconds, &all->cpu_seconds, i);
        copy_value(&alike.calibration_seconds, &all->calibration_seconds, i);
        copy_value(&alike.relay_seconds, &all->relay_seconds, i);
    }
    return alike;
}

/* A host moves the cores of a virtual machine nearer and farther, for seconds or days at a time. So compare the runs
 * of the state that both sides met most, or all runs if they share none. */
time_verdict judge_stored(const timings *before, const timings *now, double threshold)
{
    timings chosen_before = *before, chosen_now = *now;
    size_t most_shared = FEWEST_ALIKE - 1;
    for (size_t i = 0; i < before->relay_seconds.count; i++) {
        const double relay_seconds = before->relay_seconds.values[i];
        const timings first = runs_with_relay(before, relay_seconds), second = runs_with_relay(now, relay_seconds);
        const size_t shared = MIN(first.seconds.count, second.seconds.count);
        if (shared > most_shared) {
            most_shared = shared;
            chosen_before = first;
            chosen_now = second;
        }
    }
    return judge_calibrated(&chosen_before, &chosen_now, threshold);
}

bool precise_enough(const timings *measured, double threshold)
{
    return calibrated(measured).margin < threshold / 2;
}
