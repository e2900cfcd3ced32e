/* Functions that cross between WebAssembly and the script that runs it. Elsewhere they are plain functions.
 */
#ifndef BASE_WASM_H
#define BASE_WASM_H

#ifdef __wasm__
#define WASM_IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define WASM_EXPORT(name) __attribute__((export_name(name)))
#else
#define WASM_IMPORT(name)
#define WASM_EXPORT(name)
#endif

#endif
