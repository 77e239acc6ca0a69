cellwarp_SOURCES += cli/lab/measure/child.c cli/lab/measure/child.h
cellwarp_SOURCES += cli/lab/measure/provenance.c cli/lab/measure/provenance.h
cellwarp_SOURCES += cli/lab/measure/runner.c cli/lab/measure/runner.h
cellwarp_SOURCES += cli/lab/measure/sample.c cli/lab/measure/sample.h
cellwarp_SOURCES += cli/lab/measure/words.c cli/lab/measure/words.h

# Rewritten only when the commit changes. Outside a git checkout it is empty.
BUILT_SOURCES += cli/lab/measure/commit.h
CLEANFILES += cli/lab/measure/commit.h
cli/lab/measure/provenance.$(OBJEXT): cli/lab/measure/commit.h
cli/lab/measure/commit.h: always-check-commit
	@$(MKDIR_P) $(@D); \
	commit=$$(test -e $(top_srcdir)/.git && git -C $(top_srcdir) describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null); \
	line="#define BUILD_COMMIT \"$$commit\""; \
	if test ! -f $@ || { test -n "$$commit" && test "$$line" != "$$(cat $@)"; }; then echo "$$line" >$@; fi
.PHONY: always-check-commit
