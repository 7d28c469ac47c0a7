// Preloaded into a process, this kills it before its KILL_AT_STEP-th change to a file system.
#include <dlfcn.h>
#include <sys/types.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

namespace {

template <typename... Arguments>
int Step(const char* name, Arguments... arguments) {
  static std::atomic<long> steps = 0;
  const char* fatal = std::getenv("KILL_AT_STEP");
  if (fatal != nullptr && ++steps == std::strtol(fatal, nullptr, 10)) std::raise(SIGKILL);
  return reinterpret_cast<int (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}

}  // namespace

// Each has a name of its own here, so that no header's declaration matters.
int Rename(const char* from, const char* to) __asm__("rename");
int Link(const char* from, const char* to) __asm__("link");
int Unlink(const char* path) __asm__("unlink");
int MakeFolder(const char* path, mode_t mode) __asm__("mkdir");
int RemoveFolder(const char* path) __asm__("rmdir");
int SetOwner(int descriptor, uid_t owner, gid_t group) __asm__("fchown");
int Sync(int descriptor) __asm__("fsync");

int Rename(const char* from, const char* to) { return Step("rename", from, to); }
int Link(const char* from, const char* to) { return Step("link", from, to); }
int Unlink(const char* path) { return Step("unlink", path); }
int MakeFolder(const char* path, mode_t mode) { return Step("mkdir", path, mode); }
int RemoveFolder(const char* path) { return Step("rmdir", path); }
int SetOwner(int descriptor, uid_t owner, gid_t group) {
  return Step("fchown", descriptor, owner, group);
}
int Sync(int descriptor) { return Step("fsync", descriptor); }
