/* `--token-trace`: the tokens of a model's rules. Without that option these do nothing. */
#ifndef CLI_MODEL_TOKEN_TRACE_H
#define CLI_MODEL_TOKEN_TRACE_H

#include "cli/file_claims.h"

bool token_trace_claim(const arguments *given, file_claims *claims, cw_error *error);
bool token_trace_write(const arguments *given, const cw_project *project, cw_error *error);

#endif
