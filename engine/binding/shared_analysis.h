#ifndef REFSYNTH_ENGINE_BINDING_SHARED_ANALYSIS_H_
#define REFSYNTH_ENGINE_BINDING_SHARED_ANALYSIS_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "engine/binding/analysis.h"

namespace refsynth {

// The solution of a whole program, as several analyses that were solved side by side. Each has all
// the declarations that it needs, and checks only its own files. They share no mutable state.
class SharedAnalysis {
 public:
  // With `is_whole`, or where threads would not help, there is only one analysis.
  SharedAnalysis(const Workspace& workspace, bool is_whole);
  ~SharedAnalysis();

  size_t size() const { return shares_.size(); }
  Analysis& operator[](size_t share) const;
  const Analysis& OwnerOf(uint32_t file) const { return (*this)[ShareOf(file)]; }

  // Calls work(analysis, file) for each file with the analysis that owns it, side by side.
  void ForEachFile(const std::function<void(const Analysis&, uint32_t)>& work) const;
  // With spans in the files as they were sent, and sorted by them. Read-only files have none.
  std::vector<Diagnostic> Diagnostics() const;

 private:
  class Share;

  size_t ShareOf(uint32_t file) const;
  void Solve(size_t count);
  bool DependsOnOthers(const Analysis& share) const;

  const Workspace& workspace_;
  std::vector<std::unique_ptr<Share>> shares_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_SHARED_ANALYSIS_H_
