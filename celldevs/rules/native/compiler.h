/* The system's C compiler. */
#ifndef CELLDEVS_RULES_NATIVE_COMPILER_H
#define CELLDEVS_RULES_NATIVE_COMPILER_H

#include <cellwarp/kernel.h>

#include "celldevs/rules/native/files.h"

/* Each includes those before it. */
typedef enum { CW_ISA_BASELINE, CW_ISA_SSE4, CW_ISA_AVX2, CW_ISA_AVX512 } cw_instruction_set;

/* The program and its options, NULL-ended. */
typedef struct {
    const char *words[32];
} cw_compiler_command;

/* $CELLWARP_CC, or else cc. */
const char *cw_compiler_name(void);
/* Looks for that program as a shell would. */
bool cw_compiler_find(cw_path *found);
cw_instruction_set cw_instruction_set_here(void);
cw_compiler_command cw_compiler_command_for(cw_instruction_set instructions, size_t source_size);
/* Makes a shared object. What the compiler prints goes to the file `messages`, and from there into the error. */
bool cw_compiler_run(const cw_compiler_command *command, const cw_path *source, const cw_path *object,
                     const cw_path *messages, cw_error *error);

#endif
