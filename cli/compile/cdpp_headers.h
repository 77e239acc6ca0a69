/* The names under which models include CD++'s headers, and those of older compilers. */
#ifndef CLI_COMPILE_CDPP_HEADERS_H
#define CLI_COMPILE_CDPP_HEADERS_H

typedef struct {
    const char *name;
    const char *target;      /* the header that stands for it */
    const char *signature;   /* what a copy of CD++'s own defines; NULL if the user's file of this name is to be used */
    const char *declaration; /* that follows the target, or NULL */
} cdpp_header;

/* In any letter case; NULL if there is none. */
const cdpp_header *cdpp_header_named(const char *name);

#endif
