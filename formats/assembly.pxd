from formats.draft cimport Draft


cdef tuple assemble(Draft draft, name)
