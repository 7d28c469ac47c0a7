#include "clients/cli/output/reporter.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/write.h"
#include "clients/cli/output/diff.h"

namespace refsynth::cli {
namespace {

Style StyleOf(spec::Severity severity) {
  if (severity == spec::Severity::kError) return Style::kRed;
  return severity == spec::Severity::kWarning ? Style::kYellow : Style::kCyan;
}

std::string PaintDiff(const std::string& diff) {
  std::string painted;
  bool in_hunk = false;
  for (absl::string_view line : absl::StrSplit(diff, '\n', absl::SkipEmpty())) {
    absl::ConsumeSuffix(&line, "\r");
    const std::string text = Printable({line.data(), line.size()});
    in_hunk = in_hunk || text.starts_with("@@");
    if (!in_hunk) {
      painted += Paint(Stream::kOutput, Style::kBold, text);
    } else if (text[0] == '+' || text[0] == '-') {
      painted += Paint(Stream::kOutput, text[0] == '+' ? Style::kGreen : Style::kRed, text);
    } else {
      painted += text[0] == '@' ? Paint(Stream::kOutput, Style::kCyan, text) : text;
    }
    painted += '\n';
  }
  return painted;
}

}  // namespace

std::string_view SeverityWord(spec::Severity severity) {
  if (severity == spec::Severity::kError) return "error";
  return severity == spec::Severity::kWarning ? "warning" : "note";
}

const Lines* Reporter::LinesOf(uint32_t file) {
  const auto [entry, added] = lines_.try_emplace(file);
  try {
    if (added) entry->second.emplace(workspace_.files()[file]);
  } catch (const Failure&) {
    // The message in hand may be that the file is no text, and so has no lines.
    return nullptr;
  }
  return entry->second ? &*entry->second : nullptr;
}

std::string Reporter::Where(Span span) {
  const std::string file = PrintableLine(workspace_.files()[span.file].name);
  const Lines* lines = LinesOf(span.file);
  return lines == nullptr ? file : lines->Locate(workspace_.AsGiven(span).start).In(file);
}

void Reporter::Say(std::string_view label, Style style, const std::string& message,
                   std::optional<Span> span) {
  std::string text = Paint(Stream::kError, Style::kBold, (span ? Where(*span) : "refsynth") + ":");
  text += " " + Paint(Stream::kError, style, std::string(label) + ":") + " " + Printable(message);
  if (!text.ends_with('\n')) text += '\n';
  if (const Lines* lines = span && IsTerminal(Stream::kError) ? LinesOf(span->file) : nullptr) {
    const Range range = workspace_.AsGiven(*span).range();
    const Excerpt excerpt = lines->ExcerptOf(range);
    const std::string number = "  " + std::to_string(lines->Locate(range.start).line);
    text += Paint(Stream::kError, Style::kFaint, number + " | ") + excerpt.text + "\n" +
            Paint(Stream::kError, Style::kFaint, std::string(number.size(), ' ') + " | ") +
            Paint(Stream::kError, style, excerpt.carets) + "\n";
  }
  PrintError(text);
}

void Reporter::Note(const std::string& message, std::optional<Span> span) {
  Say("note", Style::kCyan, message, span);
}

void Reporter::Warn(const std::string& message) {
  Say("warning", Style::kYellow, message, std::nullopt);
}

void Reporter::SayTarget(const std::string& role, const Target& target) {
  if (target.known()) Note(role + " is " + (target.name ? "here" : target.symbol), target.name);
}

JsonLines& Reporter::BeginSpan(std::string_view key, Span span) {
  const Span given = workspace_.AsGiven(span);
  while (quoted_names_.size() <= span.file) {
    quoted_names_.push_back(JsonLines::Quote(workspace_.files()[quoted_names_.size()].name));
  }
  json_.Begin(key).Value("file", quoted_names_[span.file]);
  return json_.Number("start", given.start).Number("end", given.end);
}

void Reporter::AddPlace(std::string_view key, std::optional<Span> span) {
  if (!span) return;
  BeginSpan(key, *span);
  if (const Lines* lines = LinesOf(span->file)) {
    const auto [line, column] = lines->Locate(workspace_.AsGiven(*span).start);
    json_.Number("line", line).Number("column", column);
  }
  json_.End();
}

void Reporter::AddTarget(std::string_view key, const Target& target) {
  AddPlace(key, target.name);
  if (!target.symbol.empty()) json_.Begin(key).Text("external", target.symbol).End();
}

void Reporter::Report(const Diagnostic& diagnostic) {
  const std::string_view severity = SeverityWord(diagnostic.severity);
  if (!as_json_) {
    // Without a place in the program, the rule is all that says where to look.
    const bool cite = !diagnostic.span && !diagnostic.rule.empty();
    Say(severity, StyleOf(diagnostic.severity),
        diagnostic.message + (cite ? " [" + diagnostic.rule + "]" : ""), diagnostic.span);
    return;
  }
  json_.Begin("diagnostic").Text("severity", severity).Text("message", diagnostic.message);
  AddPlace("at", diagnostic.span);
  if (!diagnostic.rule.empty()) json_.Text("rule", diagnostic.rule);
  json_.End();
}

void Reporter::Report(const Objection& refusal) {
  if (!as_json_) {
    Say("refused", Style::kRed, refusal.message + " [" + refusal.reason + "]",
        refusal.reference ? refusal.reference : refusal.target.name);
    const auto is_news = [&](const Target& target) {
      return target.name
                 ? target.name != refusal.reference.value_or(refusal.target.name.value_or(Span{}))
                 : refusal.message.find(target.symbol) == std::string::npos;
    };
    if (is_news(refusal.target)) SayTarget("the declaration", refusal.target);
    if (is_news(refusal.culprit)) SayTarget("the other one", refusal.culprit);
    return;
  }
  json_.Begin("refusal").Text("reason", refusal.reason).Text("message", refusal.message);
  if (refusal.lock) json_.Number("lock", *refusal.lock + 1);
  AddPlace("reference", refusal.reference);
  AddTarget("target", refusal.target);
  AddTarget("culprit", refusal.culprit);
  json_.End();
}

void Reporter::Report(const Finding& finding, const PlacedFinding& placed, bool is_repaired) {
  const std::string kind = kFindingKinds[placed.kind].word;
  const std::optional<Place> deleted = finding.deleted ? placed.meant.place : std::nullopt;
  if (!as_json_) {
    Say(is_repaired ? "repaired" : "finding", is_repaired ? Style::kGreen : Style::kRed,
        finding.message + " [" + kind + "]", finding.place);
    const bool is_receiver =
        finding.kind == Finding::Kind::kReceiverChanged && finding.means.known();
    const bool is_declaration =
        finding.kind == Finding::Kind::kClash || finding.kind == Finding::Kind::kOverrideChanged;
    if (deleted) Note("it meant " + PrintableLine(deleted->Where()));
    SayTarget(is_receiver      ? "the class that it had"
              : is_declaration ? "the one from before"
                               : "what it meant",
              finding.meant);
    SayTarget(is_receiver      ? "the class that it has now"
              : is_declaration ? "the other one"
                               : "what it means now",
              finding.means);
    Note("this edit " + finding.cause, finding.edit);
    return;
  }
  json_.Begin("finding").Text("kind", kind).Text("message", finding.message);
  AddPlace("at", finding.place);
  AddTarget("meant", finding.meant);
  if (deleted) {
    json_.Begin("meant").Text("version", deleted->version).Text("file", deleted->file);
    json_.Number("start", deleted->range.start).Number("end", deleted->range.end);
    json_.Number("line", deleted->start.line).Number("column", deleted->start.column).End();
  }
  AddTarget("means", finding.means);
  AddPlace("edit", finding.edit);
  json_.Text("cause", finding.cause).End();
}

void Reporter::Report(const Mention& mention) {
  const std::string message = "this file still spells `" + mention.name + "`";
  if (!as_json_) {
    PrintError(
        Paint(Stream::kError, Style::kBold, mention.place.In(PrintableLine(mention.file)) + ":") +
        " " + Paint(Stream::kError, Style::kCyan, "note:") + " " + PrintableLine(message) + "\n");
    return;
  }
  json_.Begin("diagnostic").Text("severity", "note").Text("message", message);
  json_.Begin("at").Text("file", mention.file).Number("start", mention.range.start);
  json_.Number("end", mention.range.end).Number("line", mention.place.line);
  json_.Number("column", mention.place.column).End().End();
}

void Reporter::Report(const Failure& failure) {
  Say("error", Style::kRed, failure.what(), failure.span());
  if (!as_json_) return;
  json_.Begin("error").Text("message", failure.what());
  json_.Number("exit_code", static_cast<uint64_t>(failure.code()));
  AddPlace("at", failure.span());
  json_.End();
}

void Reporter::Report(const FoundCandidate& candidate, Span name) {
  if (as_json_) {
    json_.Begin("candidate").Number("lock", candidate.lock + 1).Text("text", candidate.text);
    BeginSpan("replaces", candidate.replaces).End().BeginList("path");
    for (const Target& step : candidate.path) {
      if (step.name) {
        BeginSpan("", *step.name).End();
        continue;
      }
      json_.Begin("");
      if (step.known()) json_.Text("external", step.symbol);
      json_.End();
    }
    json_.End().End();
    return;
  }
  std::string through;
  for (size_t i = 0; i + 1 < candidate.path.size(); ++i) {
    const Target& step = candidate.path[i];
    if (!step.known()) continue;
    through += through.empty() ? "  through " : ", ";
    through += step.name ? Where(*step.name) : PrintableLine(step.symbol);
  }
  Print(Where(name) + ": lock " + std::to_string(candidate.lock + 1) + ": " +
        Paint(Stream::kOutput, Style::kGreen, PrintableLine(candidate.text)) +
        Paint(Stream::kOutput, Style::kFaint, through) + "\n");
}

void Reporter::Report(const EndedLock& end, Span name, size_t candidates) {
  if (as_json_) {
    json_.Begin("lock_end").Number("lock", end.lock + 1).Text("reason", end.reason);
    json_.Text("message", end.message).Number("candidates", candidates);
    AddTarget("culprit", end.culprit);
    json_.End();
    return;
  }
  const std::string lock = "lock " + std::to_string(end.lock + 1) + ": ";
  if (candidates == 0) {
    Say("error", Style::kRed, lock + end.message + " [" + end.reason + "]", name);
    SayTarget("the shadowing declaration", end.culprit);
    return;
  }
  const std::string rest = end.reason == "exhausted" ? "there are no more" : "there may be more";
  PrintError(Paint(Stream::kError, Style::kFaint,
                   Where(name) + ": " + lock + Count(candidates, "candidate") + "; " + rest) +
             "\n");
}

void Reporter::ReportUse(const Reference& use) {
  if (as_json_) return Report(use);
  const std::string line = LinesOf(use.name.file)->ExcerptOf(use.name.range()).text;
  Print(Paint(Stream::kOutput, Style::kBold, Where(use.name) + ":") + " " +
        std::string(absl::StripAsciiWhitespace(line)) + "\n");
}

void Reporter::Report(const Reference& reference) {
  json_.Begin(reference.is_override() ? "override" : "reference");
  BeginSpan("name", reference.name).End();
  if (reference.target.name) BeginSpan("target", *reference.target.name).End();
  if (!reference.target.symbol.empty()) json_.Text("external", reference.target.symbol);
  if (!reference.receiver.empty() && !reference.is_override()) {
    json_.Text("receiver", reference.receiver);
  }
  json_.End();
}

void Reporter::Report(const FileChange& change) {
  const SourceFile& file = workspace_.files()[change.file];
  const bool is_created = change.kind == FileChange::Kind::kCreate;
  const bool is_deleted = change.kind == FileChange::Kind::kDelete;
  if (as_json_ && (is_created || is_deleted)) {
    json_.Begin(is_created ? "create" : "delete").Text("file", file.name);
    if (is_created)
      json_.Text("text", Decode(WithBytes(file, change.replacements[0].bytes)).text());
    json_.End();
    return;
  }
  if (as_json_) {
    const std::vector<Replacement> decoded = InDecodedText(file, change.replacements);
    for (size_t i = 0; i < decoded.size(); ++i) {
      const Range range = change.replacements[i].range;
      json_.Begin("edit").Text("file", file.name).Number("start", range.start);
      json_.Number("end", range.end).Text("text", decoded[i].bytes).End();
    }
    if (!change.new_name.empty()) {
      json_.Begin("move").Text("file", file.name).Text("to", change.new_name).End();
    }
    return;
  }
  const std::string old_path = is_created ? "" : PathInDiff(file.name, workspace_.top());
  const std::string new_path =
      is_deleted ? "" : PathInDiff(NameAfter(workspace_.files(), change), workspace_.top());
  if (IsTerminal(Stream::kOutput) && !change.replacements.empty()) {
    const std::vector<Replacement> decoded = InDecodedText(file, change.replacements);
    Print(PaintDiff(Diff(Decode(file).text(), decoded, old_path, new_path)));
  } else {
    Print(Diff(file.bytes, change.replacements, old_path, new_path));
  }
}

}  // namespace refsynth::cli
