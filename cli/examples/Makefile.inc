cellwarp_SOURCES += cli/examples/examples.c

# Each example file becomes {"folder", "name", "text"}.
BUILT_SOURCES += cli/examples/example_files.h
CLEANFILES += cli/examples/example_files.h
cli/examples/example_files.h: $(example_files) Makefile
	$(AM_V_GEN)$(MKDIR_P) cli/examples && for file in $(example_files); do \
		echo "$$file" | sed 's|models/\(.*\)/\(.*\)|{"\1", "\2",|' && \
		sed 's/[\\"]/\\&/g; s/.*/"&\\n"/' "$(srcdir)/$$file" && echo '},' || exit 1; \
	done >$@.part && mv $@.part $@
