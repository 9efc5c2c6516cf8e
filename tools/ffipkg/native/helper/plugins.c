/*
 * Makes a library's plugins call the system's zlib, OpenSSL and libuv, as the library itself does.
 *
 * Node exports its own copies of those, and glibc looks in the executable first for whatever a plugin needs. A deep
 * load would cure that, but would cut the plugin off from Node's `environ`, `std::cout` and `malloc`. So libraries get
 * this `dlopen`. It loads as usual, and then rebinds the references that ended up in Node although the plugin or its
 * host has a library for them.
 */
#include "helper.h"

#if defined(__GLIBC__)
#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__x86_64__)
enum { ABSOLUTE = R_X86_64_64, GLOBAL_DATA = R_X86_64_GLOB_DAT, JUMP_SLOT = R_X86_64_JUMP_SLOT };
#else
enum { ABSOLUTE = R_AARCH64_ABS64, GLOBAL_DATA = R_AARCH64_GLOB_DAT, JUMP_SLOT = R_AARCH64_JUMP_SLOT };
#endif

typedef void *(*Dlopen)(const char *, int);
typedef struct dl_phdr_info Object;

/* One load of a plugin. */
typedef struct {
  /* In glibc a handle is the address of its link map. */
  struct link_map *plugin;
  void *host, *process, *runtime;
  Object executable;
  /* The plugin, and what was loaded with it. Their names are copies. */
  Object *objects;
  size_t count;
} PluginLoad;

static void *open_plugin(const char *file, int mode);

static Dlopen real_dlopen(void) { return (Dlopen)system_symbol("dlopen"); }

static void *if_loaded(const char *file) { return real_dlopen()(file, RTLD_LAZY | RTLD_NOLOAD); }

static const Elf64_Phdr *segment_at(const Object *in, Elf64_Word type, Elf64_Addr address) {
  for (const Elf64_Phdr *it = in->dlpi_phdr; it < in->dlpi_phdr + in->dlpi_phnum; it++)
    if (it->p_type == type && address - in->dlpi_addr - it->p_vaddr < it->p_memsz) return it;
  return NULL;
}

/* What the reference should have been bound to, or null if it is right as it is. */
static void *replacement(const PluginLoad *load, const char *name, Elf64_Addr bound) {
  if (strcmp(name, "dlopen") == 0) return (void *)open_plugin;
  /* What the C and C++ runtime defines too is Node's live copy, or its replacement for the whole process. */
  if (!segment_at(&load->executable, PT_LOAD, bound) || dlsym(load->runtime, name)) return NULL;
  void *own = dlsym(load->plugin, name);
  return own ? own : dlsym(load->host, name);
}

static void write_slot(const Object *in, Elf64_Addr *slot, Elf64_Addr value) {
  const Elf64_Addr address = (Elf64_Addr)slot, page_bytes = (Elf64_Addr)sysconf(_SC_PAGESIZE);
  const Elf64_Phdr *segment = segment_at(in, PT_LOAD, address), *relro = segment_at(in, PT_GNU_RELRO, address);
  if (!segment || !(segment->p_flags & PF_W)) return;
  /* The loader has made the whole pages of that part read-only. */
  void *page = (void *)(address & -page_bytes);
  const int is_sealed = relro && address < ((in->dlpi_addr + relro->p_vaddr + relro->p_memsz) & -page_bytes);
  if (is_sealed && mprotect(page, page_bytes, PROT_READ | PROT_WRITE) != 0) return;
  *slot = value;
  if (is_sealed) mprotect(page, page_bytes, PROT_READ);
}

static void rebind(const PluginLoad *load, const Object *in, const struct link_map *map) {
  Elf64_Xword entries[DT_NUM] = {0};
  for (const Elf64_Dyn *it = map->l_ld; it->d_tag != DT_NULL; it++)
    if (it->d_tag < DT_NUM) entries[it->d_tag] = it->d_un.d_val;
  /* On these processors glibc has turned the tables' offsets into addresses, unless the section is read-only. */
  const Elf64_Addr base = entries[DT_SYMTAB] < map->l_addr ? map->l_addr : 0;
  const Elf64_Sym *symbols = (const Elf64_Sym *)(base + entries[DT_SYMTAB]);
  const char *strings = (const char *)(base + entries[DT_STRTAB]);
  const int tables[][2] = {{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}};

  for (int table = 0; table < 2; table++) {
    const Elf64_Rela *first = (const Elf64_Rela *)(base + entries[tables[table][0]]);
    for (const Elf64_Rela *it = first; it < first + entries[tables[table][1]] / sizeof *it; it++) {
      const Elf64_Xword type = ELF64_R_TYPE(it->r_info);
      if (type != ABSOLUTE && type != GLOBAL_DATA && type != JUMP_SLOT) continue;
      const char *name = strings + symbols[ELF64_R_SYM(it->r_info)].st_name;
      Elf64_Addr *slot = (Elf64_Addr *)(map->l_addr + it->r_offset);
      /* A function may not be bound until its first call. */
      const Elf64_Addr bound = type == JUMP_SLOT ? (Elf64_Addr)dlsym(load->process, name) : *slot - it->r_addend;
      void *right = replacement(load, name, bound);
      if (right) write_slot(in, slot, (Elf64_Addr)right + it->r_addend);
    }
  }
}

/* The loader lists objects in the order of their loading. It is locked meanwhile, so nothing here may call it. */
static int note_object(Object *found, size_t size, void *data) {
  PluginLoad *load = data;
  (void)size;
  if (!load->executable.dlpi_phdr) load->executable = *found;
  if (load->count == 0 && found->dlpi_name != load->plugin->l_name) return 0;
  Object *more = realloc(load->objects, (load->count + 1) * sizeof *more);
  if (!more) return 1;
  load->objects = more;
  more[load->count] = *found;
  more[load->count++].dlpi_name = strdup(found->dlpi_name);
  return 0;
}

static void rebind_all(struct link_map *plugin, void *host) {
  void *cpp = if_loaded("libstdc++.so.6");
  PluginLoad load = {.plugin = plugin, .host = host, .process = if_loaded(NULL)};
  load.runtime = cpp ? cpp : if_loaded("libm.so.6");
  if (load.runtime) dl_iterate_phdr(note_object, &load);
  for (Object *it = load.objects; it < load.objects + load.count; it++) {
    /* Another thread may have loaded it, and may unload it. */
    struct link_map *held = it->dlpi_name ? if_loaded(it->dlpi_name) : NULL;
    if (held && held->l_addr == it->dlpi_addr) rebind(&load, it, held);
    if (held) dlclose(held);
    free((char *)it->dlpi_name);
  }
  free(load.objects);
}

/* To be closed. */
static void *library_at(void *address) {
  Dl_info info;
  return dladdr(address, &info) ? if_loaded(info.dli_fname) : NULL;
}

/* The folders in which glibc looks on behalf of an object. To be freed. */
static Dl_serinfo *search_path(void *map) {
  Dl_serinfo size, *path = dlinfo(map, RTLD_DI_SERINFOSIZE, &size) == 0 ? malloc(size.dls_size) : NULL;
  if (!path) return NULL;
  path->dls_size = size.dls_size;
  path->dls_cnt = size.dls_cnt;
  if (dlinfo(map, RTLD_DI_SERINFO, path) != 0) path->dls_cnt = 0;
  return path;
}

/* Loads what the host would get for a bare name: glibc goes by the search path of whoever calls it. */
static void *open_by_name(const char *name, int mode, void *host, void *helper) {
  Dl_serinfo *theirs = search_path(host), *ours = search_path(helper);
  void *plugin = NULL;
  if (theirs && ours) {
    const Dl_serpath *folders = theirs->dls_serpath, *usual = ours->dls_serpath;
    unsigned count = theirs->dls_cnt, others = ours->dls_cnt;
    while (count && others && strcmp(folders[count - 1].dls_name, usual[others - 1].dls_name) == 0) count--, others--;
    char path[4096];
    const char *file = name;
    for (unsigned index = 0; index < count && file == name; index++) {
      const int length = snprintf(path, sizeof path, "%s/%s", folders[index].dls_name, name);
      if (length < (int)sizeof path && access(path, F_OK) == 0) file = path;
    }
    plugin = real_dlopen()(file, mode);
  }
  free(theirs);
  free(ours);
  return plugin;
}

/* Null where the load is better left to glibc: nothing new would be loaded, or it fails and must say why. */
__attribute__((noinline)) static void *open_and_rebind(const char *file, int mode, void *caller) {
  if (!file || !*file || (mode & RTLD_NOLOAD) || strchr(file, '$')) return NULL;
  void *host = library_at(caller), *helper = library_at((void *)open_plugin), *known = if_loaded(file), *plugin = NULL;
  if (host && helper && host != helper && !known)
    plugin = strchr(file, '/') ? real_dlopen()(file, mode) : open_by_name(file, mode, host, helper);
  if (plugin) rebind_all(plugin, host);
  void *held[] = {host, helper, known};
  for (int i = 0; i < 3; i++)
    if (held[i]) dlclose(held[i]);
  /* The host must not see the errors of our own searches. */
  dlerror();
  return plugin;
}

static void *open_plugin(const char *file, int mode) {
  void *plugin = open_and_rebind(file, mode, __builtin_return_address(0));
  /* This must compile to a jump, so that glibc sees the library as its caller. */
  return plugin ? plugin : real_dlopen()(file, mode);
}

EXPORT __attribute__((alias("open_plugin"))) void *dlopen(const char *file, int mode);
#endif
