#include "service/jobs/allocations.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

namespace refsynth::service {
namespace {

// A small allocation never fails, since code that must not throw makes those too.
constexpr size_t kLargeAllocation = size_t{1} << 20;
constexpr int64_t kReportedBytes = int64_t{128} << 10;

thread_local AllocationMeter* current_meter = nullptr;
thread_local int64_t unreported_bytes = 0;

AllocationMeter* SwitchMeter(AllocationMeter* next) {
  if (current_meter != nullptr) current_meter->Count(std::exchange(unreported_bytes, 0));
  return std::exchange(current_meter, next);
}

void CountBlock(void* block, int sign) {
  if (current_meter == nullptr || block == nullptr) return;
  unreported_bytes += sign * static_cast<int64_t>(malloc_usable_size(block) + sizeof(size_t));
  if (std::abs(unreported_bytes) >= kReportedBytes) SwitchMeter(current_meter);
}

void* AllocateBlock(size_t bytes) noexcept {
  if (bytes >= kLargeAllocation && current_meter != nullptr) {
    AllocationMeter& meter = *current_meter;
    const Metering unmetered(nullptr);
    if (!meter.Allows(static_cast<int64_t>(std::min<size_t>(bytes, INT64_MAX / 2)))) return nullptr;
  }
  void* block = std::malloc(std::max<size_t>(bytes, 1));
  CountBlock(block, 1);
  return block;
}

void* AllocateOrThrow(size_t bytes) {
  void* block = AllocateBlock(bytes);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void FreeBlock(void* block) noexcept {
  CountBlock(block, -1);
  std::free(block);
}

}  // namespace

Metering::Metering(AllocationMeter* meter) : outer_(SwitchMeter(meter)) {}

Metering::~Metering() { SwitchMeter(outer_); }

}  // namespace refsynth::service

// Every form is replaced, since a sanitizer's own ones would not call these. Inlined, they would
// look to the compiler like `free` after `new`.
[[gnu::noinline]] void* operator new(size_t bytes) {
  return refsynth::service::AllocateOrThrow(bytes);
}
[[gnu::noinline]] void* operator new[](size_t bytes) {
  return refsynth::service::AllocateOrThrow(bytes);
}
[[gnu::noinline]] void* operator new(size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return refsynth::service::AllocateBlock(bytes);
}
[[gnu::noinline]] void* operator new[](size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return refsynth::service::AllocateBlock(bytes);
}
[[gnu::noinline]] void operator delete(void* block) noexcept {
  refsynth::service::FreeBlock(block);
}
[[gnu::noinline]] void operator delete[](void* block) noexcept {
  refsynth::service::FreeBlock(block);
}
[[gnu::noinline]] void operator delete(void* block, size_t /*bytes*/) noexcept {
  refsynth::service::FreeBlock(block);
}
[[gnu::noinline]] void operator delete[](void* block, size_t /*bytes*/) noexcept {
  refsynth::service::FreeBlock(block);
}
