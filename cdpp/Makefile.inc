# Nothing here is built with cellwarp. The program carries these files, and compiles them with the user's models.
adapter_files = cdpp/atomic.hpp cdpp/distribution.hpp cdpp/randlib.hpp cdpp/realfunc.hpp cdpp/runtime.hpp \
	cdpp/stock.hpp cdpp/text.hpp cdpp/time.hpp cdpp/value.hpp cdpp/binding.cpp cdpp/guard.cpp cdpp/random.cpp \
	cdpp/exports.map
EXTRA_DIST += $(adapter_files) cdpp/.clang-format
