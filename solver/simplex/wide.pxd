# Dense loops, compiled for several widths of vector instruction. The loader picks the widest that
# the processor has. None of them reorders a sum, so every width gives the same bits.

cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__)
    #define WIDE_VOID __attribute__((target_clones("avx512f", "avx2", "default"))) void
    #else
    #define WIDE_VOID void
    #endif
    """
    ctypedef void wide_void "WIDE_VOID"  # as a return type, Cython's only way to that attribute


cdef inline wide_void add_multiple(
    double* total, double weight, const double* line, int length
) noexcept nogil:
    cdef int k
    for k in range(length):
        total[k] += weight * line[k]
