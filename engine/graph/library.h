#ifndef REFSYNTH_ENGINE_GRAPH_LIBRARY_H_
#define REFSYNTH_ENGINE_GRAPH_LIBRARY_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/term/tree.h"

namespace refsynth {

// A frozen part of the scope graph that comes from compiled code. Queries read it piece by piece,
// so a job pays only for what it touches. One Library serves many jobs at once.
//
// Scopes are named by keys of the library's choosing; the root's key is "". Labels, relations and
// constructors are named as in the spec.
class Library {
 public:
  struct Edge {
    std::string label;
    std::string target;
  };

  virtual ~Library() = default;

  virtual std::vector<Edge> Edges(std::string_view scope) const = 0;

  // Adds to `out` one subtree for each datum of `relation` in `scope`, in a fixed order. `name` is
  // given when the query compares the datum's first string with it; other data may be left out.
  //
  // A declaration's name is a kLibraryName. Its symbol is what a lock calls it, in a
  // spelling of the library's choosing.
  virtual void Data(std::string_view scope, std::string_view relation,
                    std::optional<std::string_view> name, Tree& out) const = 0;

  // The name of the declaration that has this symbol, if there is one.
  virtual std::optional<std::string> NameOf(std::string_view symbol) const = 0;

  // The names that a qualified reference to the declaration may consist of, innermost first. By
  // default these are all the words between the symbol's separators.
  virtual std::vector<std::string> QualifiersOf(std::string_view symbol) const;

  // Whether no other names lead to it, as none do to a class that stands right in its package.
  virtual bool HasOnlyOwnQualifiers(std::string_view /*symbol*/) const { return false; }

  // The symbol of the class that declares a member. By default there is none.
  virtual std::string OwnerOf(std::string_view /*symbol*/) const { return {}; }

  // For a symbol that names a member by a class which only inherits it, the member's own symbol.
  virtual std::optional<std::string> Inherited(std::string_view /*symbol*/) const { return {}; }

  // The symbol of a member that the library holds on behalf of the program's class `owner`.
  // `Inherited` gives the way back.
  virtual std::string AsMemberOf(std::string_view symbol, std::string_view /*owner*/) const {
    return std::string(symbol);
  }

  // The package in which a qualified name would be found. By default that is not known.
  virtual std::string PackageOf(std::string_view /*name*/) const { return {}; }

  // A library may hold several class paths, each with a root of its own beside the one for them
  // all. These give the key of such a root, and tell the roots from other scopes.
  virtual std::string RootOf(size_t /*class_path*/) const { return {}; }
  virtual bool IsRoot(std::string_view scope) const { return scope.empty(); }
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_LIBRARY_H_
