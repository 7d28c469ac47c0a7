#ifndef REFSYNTH_ENGINE_SOLVER_REPORTS_H_
#define REFSYNTH_ENGINE_SOLVER_REPORTS_H_

#include <string>
#include <vector>

#include "engine/graph/show.h"
#include "engine/solver/solver.h"

namespace refsynth {

struct Report {
  spec::Severity severity = spec::Severity::kError;
  std::string message;
  TermId position = 0;  // A source node, or 0.
  std::string rule;     // "FILE:LINE:COLUMN"
};

// Writes the messages for goals that failed or are stuck. Valid while the solver does not change.
class Reporter {
 public:
  explicit Reporter(const Solver& solver);

  std::vector<Report> Failures() const;
  // Of the unsolved goals, those that are likely to be causes rather than consequences.
  std::vector<Report> Unsolved() const;
  Report Failure(Address task) const;
  // The source node that a task's report points at, or 0.
  TermId Position(const Task& task) const;

 private:
  Report Describe(const Task& task) const;
  Report Stuck(const Solver::Wait& wait) const;
  std::string Template(const Task& task) const;
  std::string Constraint(const Task& task) const;
  std::string Rule(const Goal& goal) const;
  std::string Holder(Blocker edge) const;

  const Solver& solver_;
  const Terms& terms_;
  const spec::Spec& spec_;
  TermPrinter printer_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_REPORTS_H_
