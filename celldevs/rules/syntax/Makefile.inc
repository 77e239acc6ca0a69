libcellwarp_la_SOURCES += \
	celldevs/rules/syntax/expressions.c \
	celldevs/rules/syntax/lexer.c \
	celldevs/rules/syntax/lexer.h \
	celldevs/rules/syntax/names.c \
	celldevs/rules/syntax/names.h \
	celldevs/rules/syntax/parser.c \
	celldevs/rules/syntax/parser.h \
	celldevs/rules/syntax/rules.c \
	celldevs/rules/syntax/traps.c \
	celldevs/rules/syntax/traps.h \
	celldevs/rules/syntax/words.c
