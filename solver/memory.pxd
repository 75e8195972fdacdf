cimport numpy as cnp


cdef class Arena:
    cdef void** blocks
    cdef int count, capacity

    cdef void* take(self, size_t size) except NULL nogil
    cdef void* resize(self, void* block, size_t size) except NULL nogil
    cdef double* doubles(self, size_t length) except NULL nogil
    cdef int* ints(self, size_t length) except NULL nogil
    cdef signed char* chars(self, size_t length) except NULL nogil


cdef void* data_of(array, int dtype, Py_ssize_t length) except NULL
cdef object copy_of(const void* data, int dtype, Py_ssize_t length)


cdef inline double* doubles_of(array, Py_ssize_t length) except NULL:
    return <double*> data_of(array, cnp.NPY_FLOAT64, length)


cdef inline int* ints_of(array, Py_ssize_t length) except NULL:
    return <int*> data_of(array, cnp.NPY_INT32, length)


cdef inline signed char* chars_of(array, Py_ssize_t length) except NULL:
    return <signed char*> data_of(array, cnp.NPY_INT8, length)


cdef inline object double_array(const double* data, Py_ssize_t length):
    return copy_of(data, cnp.NPY_FLOAT64, length)


cdef inline object int_array(const int* data, Py_ssize_t length):
    return copy_of(data, cnp.NPY_INT32, length)


cdef inline object char_array(const signed char* data, Py_ssize_t length):
    return copy_of(data, cnp.NPY_INT8, length)
