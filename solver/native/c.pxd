# C types and functions for compiled modules. c.pyi describes them to mypy.
from libc.math cimport INFINITY, NAN, ceil, cos, exp, fabs, floor, isfinite, isnan, log, pow, sin, sqrt, tan
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcmp, memcpy, memmove, memset

ctypedef unsigned char uint8
ctypedef int int32
ctypedef long long int64
ctypedef unsigned long long uint64
ctypedef double float64
ctypedef uint8* p_uint8
ctypedef int32* p_int32
ctypedef int64* p_int64
ctypedef uint64* p_uint64
ctypedef float64* p_float64

cdef extern from *:
    """
    #include <time.h>
    static inline double arcwise_monotonic_seconds(void) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        return now.tv_sec + 1e-9 * now.tv_nsec;
    }
    static inline long long arcwise_floor_divide(long long a, long long b) {
        return a / b - (a % b != 0 && (a < 0) != (b < 0));
    }
    static inline long long arcwise_ceil_divide(long long a, long long b) {
        return a / b + (a % b != 0 && (a < 0) == (b < 0));
    }
    #define arcwise_multiply_high(a, b) ((unsigned long long)(((unsigned __int128)(a) * (b)) >> 64))
    #define arcwise_bit(position) (1ULL << (position))
    """
    float64 monotonic_seconds "arcwise_monotonic_seconds"() noexcept
    int64 floor_divide "arcwise_floor_divide"(int64 a, int64 b) noexcept
    int64 ceil_divide "arcwise_ceil_divide"(int64 a, int64 b) noexcept
    uint64 multiply_high "arcwise_multiply_high"(uint64 a, uint64 b) noexcept
    uint64 bit "arcwise_bit"(int32 position) noexcept
    int32 count_bits "__builtin_popcountll"(uint64 word) noexcept
    int32 trailing_zeros "__builtin_ctzll"(uint64 word) noexcept
    int32 leading_zeros "__builtin_clzll"(uint64 word) noexcept
    void prefetch "__builtin_prefetch"(const void* address) noexcept
