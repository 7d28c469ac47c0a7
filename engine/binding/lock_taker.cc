#include "engine/binding/lock_taker.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "engine/binding/hosts.h"
#include "engine/binding/namesakes.h"
#include "engine/binding/open_locks.h"
#include "engine/binding/read_only_ids.h"
#include "engine/binding/relations.h"
#include "engine/editing/editor.h"
#include "engine/solver/facts.h"
#include "engine/text/digest.h"

namespace refsynth {
namespace {

constexpr std::string_view kRunPrefix = "_r";

std::string RunOf(const Program& program) {
  ShortDigest digest;
  for (const SourceFile& file : program.files) digest.Add(file.bytes);
  return std::string(kRunPrefix) + digest.Text();
}

class LockTaker {
 public:
  LockTaker(const Analysis& analysis, const Focus* focus)
      : analysis_(analysis),
        workspace_(analysis.workspace()),
        properties_(analysis.properties()),
        focus_(focus),
        // Locks with a focus never leave their job.
        run_(focus == nullptr ? RunOf(workspace_.program()) : ""),
        hosts_(analysis),
        namesakes_(analysis, focus),
        read_only_ids_(workspace_) {
    for (const auto& [anchor, error] : analysis.AnchoredErrors()) anchors_.insert(anchor);
  }

  Locks Run() && {
    std::vector<Site> sites;
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      const Syntax& syntax = workspace_.syntax(file);
      if (focus_ != nullptr ? syntax.NodesSpelled(*focus_).empty() : !TakesLocks(file)) continue;
      for (const NodeId name : syntax.names()) sites.push_back({file, name});
    }
    // So that the ids count in the order of the text.
    for (const Site site : sites) {
      if (analysis_.IsDeclaration(analysis_.TermAt(site))) IndexOf(analysis_.TermAt(site));
    }
    if (focus_ == nullptr) {
      std::erase_if(sites, [this](Site site) { return workspace_.IsAsleep(site.file); });
    }
    for (const Site site : sites) TakeKnownUses(site);
    MarkIdleImports();
    TakeOverrides();
    for (const Site site : sites) TakeUnknownUse(site);
    // Describing a declaration may bring up further ones.
    for (size_t index = 0; index < declared_.size(); ++index) Describe(index);
    std::ranges::sort(locks_.declarations, {}, &DeclarationLock::token);
    std::ranges::stable_sort(locks_.uses, {}, &UseLock::token);
    return std::move(locks_);
  }

 private:
  // Nothing could carry the locks of a read-only file through an edit.
  bool TakesLocks(uint32_t file) const { return focus_ != nullptr || !workspace_.IsReadOnly(file); }

  std::string IdOf(Identity declaration) {
    if (declaration == 0) return "";
    if ((declaration & kLibraryIdentity) != 0) {
      return LibraryId(analysis_.TargetOf(declaration).symbol);
    }
    if (!indices_.contains(declaration)) {
      const Span name = analysis_.TargetOf(declaration).name.value_or(Span{});
      if (!TakesLocks(name.file)) return read_only_ids_.IdOf(name);
    }
    const size_t index = IndexOf(declaration);
    return locks_.declarations[index].id;
  }

  std::string IdOf(const Target& target) {
    return target.name ? IdOf(analysis_.TokenAt(*target.name)) : LibraryId(target.symbol);
  }

  std::string IdIn(TermId token, uint32_t property) {
    return IdOf(analysis_.NameIn(token, property));
  }

  size_t IndexOf(TermId declaration) {
    const auto [entry, is_new] = indices_.try_emplace(declaration, declared_.size());
    if (is_new) {
      declared_.push_back(declaration);
      locks_.declarations.push_back({analysis_.TargetOf(declaration).name.value_or(Span{}),
                                     "d" + std::to_string(declared_.size()) + run_});
    }
    return entry->second;
  }

  bool IsFaulty(TermId token) const {
    return anchors_.contains(token) || refsynth::IsFaulty(analysis_, token, true);
  }

  Identity TargetAt(Site site) const {
    const bool is_reference = analysis_.bindings().IsReference(analysis_.TermAt(site));
    const Identity target = is_reference ? analysis_.ChosenTarget(site) : 0;
    return (target & kLibraryIdentity) != 0 ? target : analysis_.NameIn(target);
  }

  void TakeKnownUses(Site site) {
    workspace_.budget().Step();
    const TermId token = analysis_.TermAt(site);
    const bool invokes = analysis_.Has(token, properties_.invokes);
    const Identity instance = analysis_.NameIn(token, properties_.instance);
    if (instance != 0 && !invokes && analysis_.Has(token, properties_.other)) {
      Add(site, UseLock::Kind::kInstance, instance);
      return;
    }
    if (const Identity target = TargetAt(site)) {
      UseLock& lock = Add(site, UseLock::Kind::kReference, target);
      lock.manner = analysis_.MannerOf(token);
      // An instance says better what a receiver does.
      if (properties_.instance == kNoFact) lock.receiver = analysis_.ReceiverOf(token);
      if (!invokes) DescribeAccess(token, lock);
    }
    if (!invokes) return;
    UseLock& call = Add(site, UseLock::Kind::kCall, analysis_.NameIn(token, properties_.invokes));
    DescribeAccess(token, call);
    if (call.target.empty()) call.namesakes = namesakes_.OfCall(token);
  }

  UseLock& Add(Site site, UseLock::Kind kind, Identity target) {
    return locks_.uses.emplace_back(UseLock{.token = workspace_.SpanOf(site),
                                            .kind = kind,
                                            .target = IdOf(target),
                                            .faulty = IsFaulty(analysis_.TermAt(site))});
  }

  void DescribeAccess(TermId token, UseLock& lock) {
    lock.instance = IdIn(token, properties_.instance);
    lock.site = IdIn(token, properties_.site);
    lock.signature = analysis_.DigestOf(token, properties_.signature);
    if (analysis_.Has(token, properties_.is_virtual)) lock.dispatch = UseLock::Dispatch::kVirtual;
    if (analysis_.Has(token, properties_.direct)) lock.dispatch = UseLock::Dispatch::kDirect;
  }

  // The uses are still in the order of their files.
  void MarkIdleImports() {
    const Editor* editor = EditorOf(workspace_);
    if (editor == nullptr) return;
    std::optional<uint32_t> file;
    std::map<Span, bool> imports;
    for (UseLock& lock : locks_.uses) {
      if (std::exchange(file, lock.token.file) != lock.token.file) {
        imports = editor->SurveyImports(analysis_, lock.token.file);
      }
      const auto found = imports.find(lock.token);
      lock.idle = found != imports.end() && found->second;
    }
  }

  void TakeOverrides() {
    const Relations relations(analysis_, focus_);
    for (const Relations::Source& source : relations.sources()) {
      if (!source.pair.second.known() || !TakesLocks(source.name.file)) continue;
      const size_t host = IndexOf(analysis_.TokenAt(source.name));
      std::pair<std::string, std::string> ids{IdOf(source.pair.first), IdOf(source.pair.second)};
      if (!source.is_join()) {
        locks_.uses.push_back({source.name, UseLock::Kind::kOverride, std::move(ids.second)});
      } else if (auto& joins = locks_.declarations[host].joins;
                 std::ranges::count(joins, ids) == 0) {
        joins.push_back(std::move(ids));
      }
    }
  }

  // A name that is neither a declaration nor bound counts too, and so does one that only has an
  // error to remember.
  void TakeUnknownUse(Site site) {
    const TermId token = analysis_.TermAt(site);
    if (indices_.contains(token) || TargetAt(site) != 0) return;
    if (focus_ != nullptr && !focus_->contains(workspace_.NameAt(site))) return;
    const bool is_harmless = analysis_.Has(token, properties_.other) ||
                             analysis_.Has(token, properties_.soft) ||
                             workspace_.syntax(site.file).IsIgnored(site.node);
    if (is_harmless && !IsFaulty(token)) return;
    UseLock& lock = Add(site, UseLock::Kind::kReference, 0);
    lock.site = IdOf(hosts_.ClassAround(lock.token));
    lock.namesakes = namesakes_.Of(token);
  }

  void Describe(size_t index) {
    workspace_.budget().Step();
    const TermId token = declared_[index];
    const Terms& terms = analysis_.solver().terms();
    std::string owner = IdIn(token, properties_.owner);
    std::vector<std::string> supertypes;
    ForEachFact(terms, token, properties_.supertype, [&](TermId value) {
      std::string id = IdOf(analysis_.NameIn(value));
      if (!id.empty() && std::ranges::count(supertypes, id) == 0)
        supertypes.push_back(std::move(id));
    });
    DeclarationLock& lock = locks_.declarations[index];
    lock.spelling = terms.Text(token);
    lock.owner = owner.empty() ? IdOfHome(analysis_, token) : std::move(owner);
    lock.supertypes = std::move(supertypes);
    lock.faulty = IsFaulty(token);
    lock.looked_up = analysis_.Has(token, properties_.looked_up);
    lock.misfiled = analysis_.Has(token, properties_.names_file) &&
                    FileStem(workspace_.program().files[lock.token.file].name) != lock.spelling;
  }

  const Analysis& analysis_;
  const Workspace& workspace_;
  const PropertyIds& properties_;
  const Focus* focus_;
  std::string run_;
  Hosts hosts_;
  Namesakes namesakes_;
  ReadOnlyIds read_only_ids_;
  absl::flat_hash_set<TermId> anchors_;
  // The tokens of locks_.declarations, and the way back.
  std::vector<TermId> declared_;
  absl::flat_hash_map<TermId, size_t> indices_;
  Locks locks_;
};

}  // namespace

Locks TakeLocks(const Analysis& analysis, const Focus* focus) {
  return LockTaker(analysis, focus).Run();
}

std::string IdOfHome(const Analysis& analysis, TermId token) {
  const std::string digest = analysis.DigestOf(token, analysis.properties().owner);
  return digest.empty() ? "" : "home_" + digest;
}

std::string_view FileStem(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  return name.substr(0, name.find('.'));
}

std::string_view RunOfId(std::string_view id) {
  const size_t length = kRunPrefix.size() + ShortDigest::kLength;
  const bool is_numbered = id.size() > length + 1 && id[0] == 'd' && id[1] >= '0' && id[1] <= '9';
  const std::string_view run = is_numbered ? id.substr(id.size() - length) : "";
  return run.starts_with(kRunPrefix) ? run : "";
}

}  // namespace refsynth
