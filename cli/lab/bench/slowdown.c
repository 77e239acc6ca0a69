#include "cli/lab/bench/slowdown.h"

#include <math.h>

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

time_verdict judge_stored(const timings *before, const timings *now, double threshold)
{
    const estimate first = calibrated(before), second = calibrated(now);
    time_verdict verdict = judge((estimate){second.value - first.value, hypot(first.margin, second.margin)}, threshold);
    /* The calibration may have gained more from a quiet machine than the program did. Disturbances only add time, so
     * a program that can still match its best run is not slower. */
    const double best = sample_spread(&now->seconds).least / sample_spread(&before->seconds).least;
    if (verdict.pace == PACE_SLOWER && best < 1 + threshold / 2)
        verdict.pace = PACE_UNDECIDED;
    return verdict;
}

bool precise_enough(const timings *measured, double threshold)
{
    return calibrated(measured).margin < threshold / 2;
}
