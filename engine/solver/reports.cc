#include "engine/solver/reports.h"

#include <algorithm>

namespace refsynth {
namespace {

// Naming the holder of an edge scans all waits.
constexpr size_t kMaxUnsolvedReports = 100;

}  // namespace

Reporter::Reporter(const Solver& solver)
    : solver_(solver),
      terms_(solver.terms()),
      spec_(*solver.code().spec),
      printer_(terms_, solver.graph(), spec_) {}

std::vector<Report> Reporter::Failures() const {
  std::vector<Report> reports;
  for (const Address failure : solver_.failures()) {
    solver_.budget().Step();
    reports.push_back(Failure(failure));
  }
  return reports;
}

std::vector<Report> Reporter::Unsolved() const {
  // What an error leaves unsolved follows from it.
  if (solver_.errors() != 0) return {};
  std::vector<Solver::Wait> stuck;
  for (const Solver::Wait& wait : solver_.waits()) {
    const Task task = solver_.task(wait.task);
    if (!task.is_waiting() || (!stuck.empty() && stuck.back().task == wait.task)) continue;
    if (task.goal().is_error || task.goal().kind == spec::Constraint::Kind::kTry) {
      stuck.push_back(wait);
    }
  }
  const auto is_error = [&](const Solver::Wait& wait) {
    return solver_.task(wait.task).goal().is_error;
  };
  const auto is_deadlocked = [&](const Solver::Wait& wait) {
    return wait.blocker.is_edge() && is_error(wait);
  };
  if (std::any_of(stuck.begin(), stuck.end(), is_deadlocked)) {
    std::erase_if(stuck, [&](const Solver::Wait& wait) { return !is_deadlocked(wait); });
  }
  std::stable_partition(stuck.begin(), stuck.end(), is_error);
  stuck.resize(std::min(stuck.size(), kMaxUnsolvedReports));
  std::vector<Report> reports;
  reports.reserve(stuck.size());
  for (const Solver::Wait& wait : stuck) reports.push_back(Stuck(wait));
  return reports;
}

Report Reporter::Failure(Address task) const {
  const Task failed = solver_.task(task);
  Report report = Describe(failed);
  if (!report.message.empty()) return report;
  const bool is_call = failed.goal().kind == spec::Constraint::Kind::kCall;
  report.message =
      is_call ? "no rule matches " + Constraint(failed) : Constraint(failed) + " fails";
  return report;
}

TermId Reporter::Position(const Task& task) const {
  if (task.message() != 0) {
    const Goal& owner = solver_.code().goals[terms_[task.message()]];
    if (owner.source->message->position) {
      const TermId stated = terms_.Deref(terms_[task.message() + owner.message_term_count]);
      if (terms_.IsSourceNode(stated)) return stated;
    }
  }
  if (task.goal().kind == spec::Constraint::Kind::kCall) {
    for (uint32_t index = 0; index < task.goal().term_count; ++index) {
      if (terms_.IsSourceNode(task.argument(index))) return task.argument(index);
    }
  }
  return task.position();
}

Report Reporter::Describe(const Task& task) const {
  const Goal& goal = task.goal();
  return {goal.has_message ? goal.source->message->severity : spec::Severity::kError,
          Template(task), Position(task), Rule(goal)};
}

Report Reporter::Stuck(const Solver::Wait& wait) const {
  solver_.budget().Poll();
  const Task task = solver_.task(wait.task);
  Report report = Describe(task);
  std::string why = Constraint(task) + " is stuck: it waits for ";
  if (wait.blocker.is_edge()) {
    why += "the open edge " + spec_.labels[wait.blocker.label].name + " of " +
           printer_.Show(wait.blocker.term) + Holder(wait.blocker);
  } else {
    why += "a variable (shown as ?) that nothing binds";
  }
  report.message = report.message.empty() ? why : report.message + " (" + why + ")";
  return report;
}

std::string Reporter::Template(const Task& task) const {
  if (task.message() == 0) return "";
  const spec::Message& message = *solver_.code().goals[terms_[task.message()]].source->message;
  std::string text;
  for (uint32_t index = 0; index < message.texts.size(); ++index) {
    text += message.texts[index];
    if (index >= message.terms.size()) continue;
    const TermId term = terms_.Deref(terms_[task.message() + 1 + index]);
    text += terms_.IsString(term) ? std::string(terms_.Text(term)) : printer_.Show(term, 3);
  }
  return text;
}

std::string Reporter::Constraint(const Task& task) const {
  using Kind = spec::Constraint::Kind;
  const Goal& goal = task.goal();
  const auto show = [&](uint32_t index) { return printer_.Show(task.argument(index), 3); };
  const auto show_from = [&](uint32_t first) {
    std::string text;
    for (uint32_t index = first; index < goal.term_count; ++index) {
      text += (index > first ? ", " : "") + show(index);
    }
    return text;
  };
  switch (goal.kind) {
    case Kind::kEqual:
      return show(0) + " == " + show(1);
    case Kind::kUnequal:
      return show(0) + " != " + show(1);
    case Kind::kArithmetic:
      return "arithmetic on " + show_from(0);
    case Kind::kNew:
      return "new " + show(0);
    case Kind::kEdge:
      return show(0) + " -" + spec_.labels[goal.id].name + "-> " + show(1);
    case Kind::kDeclare:
      return "!" + spec_.labels[goal.id].name + "[" + show(1) + "] in " + show(0);
    case Kind::kCall:
      return spec_.predicates[goal.id].name + "(" + show_from(0) + ")";
    case Kind::kTry:
      return goal.term_count == 0 ? "try { ... }" : "try { ... } on " + show_from(0);
    case Kind::kQuery: {
      const std::optional<spec::LabelId> relation = spec_.queries[goal.id].relation;
      return "query " + (relation ? spec_.labels[*relation].name : "()") +
             (goal.term_count > 2 ? " for " + show_from(2) : "") + " in " + show(0) + " |-> " +
             show(1);
    }
    case Kind::kAstId:
      return "astId(" + show_from(0) + ")";
    case Kind::kSetProperty:
    case Kind::kAddProperty:
      return "@" + show(0) + "." + spec_.properties[goal.id];
    case Kind::kFalse:
      break;
  }
  return "false";
}

std::string Reporter::Rule(const Goal& goal) const {
  const spec::Place place =
      goal.source != nullptr ? goal.source->place : spec_.predicates[goal.id].place;
  if (place.file >= spec_.files.size()) return "";
  return spec_.files[place.file] + ":" + std::to_string(place.line) + ":" +
         std::to_string(place.column);
}

std::string Reporter::Holder(Blocker edge) const {
  for (const Solver::Wait& wait : solver_.waits()) {
    const Task task = solver_.task(wait.task);
    if (!task.is_waiting()) continue;
    for (const Hold& hold : task.goal().holds) {
      if (task.argument(hold.index) == edge.term &&
          solver_.code().vocabulary.Contains(hold.labels, edge.label)) {
        return ", which " + Constraint(task) + " at " + Rule(task.goal()) + " holds open";
      }
    }
  }
  return "";
}

}  // namespace refsynth
