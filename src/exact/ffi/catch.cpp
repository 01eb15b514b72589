// Rust cannot catch a C++ exception, so each call into a solver runs under this function.

#include <new>

// Returns 0 if `call` returned, 1 if it ran out of memory, and 2 if it threw anything else.
extern "C" int domination_catch(void (*call)(void *), void *context) {
    try {
        call(context);
        return 0;
    } catch (const std::bad_alloc &) {
        return 1;
    } catch (...) {
        return 2;
    }
}
