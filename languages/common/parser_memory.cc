#include "languages/common/parser_memory.h"

#include <malloc.h>
#include <tree_sitter/api.h>

#include <cstdlib>
#include <mutex>

#include "engine/term/supervisor.h"

namespace refsynth::languages {
namespace {

thread_local int64_t bytes_of_parser = 0;

int64_t SizeOfBlock(void* block) {
  return block == nullptr ? 0 : static_cast<int64_t>(malloc_usable_size(block) + sizeof(size_t));
}

// tree-sitter checks for no failure.
void* Counted(void* block, size_t wanted) {
  if (block == nullptr && wanted != 0) std::abort();
  bytes_of_parser += SizeOfBlock(block);
  return block;
}

void InstallAllocator() {
  ts_set_allocator(
      [](size_t bytes) { return Counted(std::malloc(bytes), bytes); },
      [](size_t count, size_t bytes) { return Counted(std::calloc(count, bytes), count * bytes); },
      [](void* block, size_t bytes) {
        bytes_of_parser -= SizeOfBlock(block);
        return Counted(std::realloc(block, bytes), bytes);
      },
      [](void* block) {
        bytes_of_parser -= SizeOfBlock(block);
        std::free(block);
      });
}

}  // namespace

ParserMemory::ParserMemory(const Budget& budget) : budget_(budget), start_(bytes_of_parser) {
  static std::once_flag once;
  std::call_once(once, InstallAllocator);
}

ParserMemory::~ParserMemory() {
  if (budget_.supervisor() != nullptr) budget_.supervisor()->CountRawMemory(-reported_);
}

void ParserMemory::Report() {
  budget_.Poll();
  const int64_t more = bytes_of_parser - start_ - reported_;
  if (budget_.supervisor() == nullptr || more <= 0) return;
  budget_.supervisor()->CountRawMemory(more);
  reported_ += more;
}

}  // namespace refsynth::languages
