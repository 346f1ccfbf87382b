#ifndef MEM_H
#define MEM_H
#include <stddef.h>

void *mem_zalloc(size_t size);
char *mem_printf(const char *format, ...);

#define NEW(type) ((type *)mem_zalloc(sizeof(type)))
#endif
