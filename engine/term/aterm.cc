#include "engine/term/aterm.h"

#include <charconv>
#include <cstdint>
#include <vector>

#include "absl/strings/ascii.h"

namespace refsynth {
namespace {

// The letter after a backslash, and at the same place what it stands for.
constexpr std::string_view kEscapeLetters = "\"\\nrtbf'";
constexpr std::string_view kEscapedBytes = "\"\\\n\r\t\b\f'";

char Closer(NodeKind kind) { return kind == NodeKind::kList ? ']' : ')'; }

class ATermParser {
 public:
  ATermParser(std::string_view text, const Budget& budget) : text_(text), budget_(budget) {}

  Tree Parse() && {
    if (text_.starts_with("\xEF\xBB\xBF")) at_ = 3;
    do {
      if (StartTerm()) FinishTerms();
    } while (!open_.empty());
    if (at_ != text_.size()) Expected("the end of the text");
    return std::move(tree_);
  }

 private:
  static constexpr uint32_t kBytesPerPoll = 1U << 16;

  // A compound term whose closing bracket is still to come.
  struct Open {
    NodeKind kind;
    Range name;  // Empty, at the bracket, for a tuple or list.
    uint32_t pending_before;
  };

  // Returns false if the term is compound and its first child comes next.
  bool StartTerm() {
    SkipBlanks();
    const uint32_t start = at_;
    const char first = Peek();
    if (first == '"') {
      ReadString();
      tree_.AddName(string_, {start, at_});
      return true;
    }
    if (first == '-' || absl::ascii_isdigit(first)) {
      ReadInteger();
      return true;
    }
    if (first == '(' || first == '[') {
      return OpenCompound(first == '(' ? NodeKind::kTuple : NodeKind::kList, {start, start});
    }
    if (!absl::ascii_isalpha(first) && first != '_') Expected("a term");
    while (absl::ascii_isalnum(Peek()) || Peek() == '_' || Peek() == '-' || Peek() == '\'') Next();
    const Range name{start, at_};
    SkipBlanks();
    if (Peek() == '(') return OpenCompound(NodeKind::kApply, name);
    tree_.AddApply(Slice(name), 0, name);
    return true;
  }

  bool OpenCompound(NodeKind kind, Range name) {
    Next();
    open_.push_back({kind, name, tree_.pending()});
    SkipBlanks();
    if (Peek() != Closer(kind)) return false;
    CloseCompound();
    return true;
  }

  void CloseCompound() {
    Next();
    const Open open = open_.back();
    open_.pop_back();
    const uint32_t arity = tree_.pending() - open.pending_before;
    const Range range{open.name.start, at_};
    if (open.kind == NodeKind::kApply) {
      tree_.AddApply(Slice(open.name), arity, range);
    } else if (open.kind == NodeKind::kTuple) {
      tree_.AddTuple(arity, range);
    } else {
      tree_.AddList(arity, range);
    }
  }

  // After a whole term: closes brackets up to the next comma or the outermost term's end.
  void FinishTerms() {
    while (true) {
      SkipBlanks();
      if (Peek() == '{') SkipAnnotations();
      if (open_.empty()) return;
      if (Peek() == ',') {
        Next();
        return;
      }
      const char closer = Closer(open_.back().kind);
      if (Peek() != closer) Expected(std::string("',' or '") + closer + "'");
      CloseCompound();
    }
  }

  void SkipAnnotations() {
    const uint32_t start = at_;
    uint32_t depth = 0;
    do {
      if (at_ == text_.size()) Fail("this annotation is never closed", start, start + 1);
      if (Peek() == '"') {
        ReadString();
        continue;
      }
      const char byte = Next();
      if (byte == '{') ++depth;
      if (byte == '}') --depth;
    } while (depth > 0);
    SkipBlanks();
  }

  void ReadString() {
    const uint32_t start = at_;
    Next();
    string_.clear();
    while (at_ < text_.size()) {
      const char byte = Next();
      if (byte == '"') return;
      string_ += byte == '\\' && at_ < text_.size() ? ReadEscape() : byte;
    }
    Fail("this string is never closed", start, start + 1);
  }

  char ReadEscape() {
    if (const size_t index = kEscapeLetters.find(Peek()); index != std::string_view::npos) {
      Next();
      return kEscapedBytes[index];
    }
    const std::string_view digits = text_.substr(at_, 3);
    uint8_t value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, 8);
    if (error != std::errc() || end - digits.begin() != 3) {
      Fail("unknown escape in a string", at_ - 1, at_ + 1);
    }
    at_ += 3;
    return static_cast<char>(value);
  }

  void ReadInteger() {
    const uint32_t start = at_;
    if (Peek() == '-') Next();
    if (!absl::ascii_isdigit(Peek())) Expected("a digit");
    while (absl::ascii_isdigit(Peek())) Next();
    if (Peek() == '.') Fail("real numbers are not supported", start, at_ + 1);
    const std::string_view digits = Slice({start, at_});
    int32_t value = 0;
    if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc()) {
      Fail("this integer does not fit in 32 bits", start, at_);
    }
    tree_.AddInteger(value, {start, at_});
  }

  void SkipBlanks() {
    while (absl::ascii_isspace(Peek())) Next();
  }

  char Peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  char Next() {
    if (at_ >= next_poll_) {
      budget_.Poll();
      next_poll_ += kBytesPerPoll;
    }
    return text_[at_++];
  }

  std::string_view Slice(Range range) const {
    return text_.substr(range.start, range.end - range.start);
  }

  [[noreturn]] void Expected(const std::string& what) const {
    if (at_ == text_.size()) Fail("expected " + what + ", but the text ends", at_, at_);
    const std::string found =
        absl::ascii_isgraph(Peek())
            ? std::string("'") + Peek() + "'"
            : "the byte " + std::to_string(static_cast<unsigned char>(Peek()));
    Fail("expected " + what + ", but found " + found, at_, at_ + 1);
  }

  [[noreturn]] static void Fail(const std::string& message, uint32_t start, uint32_t end) {
    throw Error(ErrorKind::kBadTerm, message, Span{0, start, end});
  }

  std::string_view text_;
  const Budget& budget_;
  uint32_t at_ = 0;
  uint64_t next_poll_ = 0;
  std::vector<Open> open_;
  std::string string_;
  Tree tree_;
};

void AppendLeaf(const Tree& tree, NodeId node, std::string& out) {
  if (tree[node].kind == NodeKind::kInteger) {
    out += std::to_string(tree.Integer(node));
  } else if (tree[node].kind == NodeKind::kLibraryScope) {
    out += "Scope(" + QuoteATerm(tree.Text(node)) + ")";
  } else {
    out += QuoteATerm(tree.Text(node));
  }
}

}  // namespace

Tree ParseATerm(std::string_view text, const Budget& budget) {
  if (text.size() >= UINT32_MAX) throw Error(ErrorKind::kBadTerm, "the term is over 4 GiB long");
  return ATermParser(text, budget).Parse();
}

std::string PrintATerm(const Tree& tree, NodeId node) {
  struct Item {
    NodeId node;
    char punctuation;  // Printed in place of the node, unless zero.
  };
  std::string out;
  std::vector<Item> stack = {{node, 0}};
  while (!stack.empty()) {
    const Item item = stack.back();
    stack.pop_back();
    const Node& current = tree[item.node];
    if (item.punctuation != 0) {
      out += item.punctuation;
    } else if (!current.is_compound()) {
      AppendLeaf(tree, item.node, out);
    } else {
      out += tree.Text(item.node);
      out += current.kind == NodeKind::kList ? '[' : '(';
      stack.push_back({item.node, Closer(current.kind)});
      NodeId child = item.node - 1;
      for (uint32_t left = current.arity(); left > 0; --left, child -= tree[child].size) {
        stack.push_back({child, 0});
        if (left > 1) stack.push_back({child, ','});
      }
    }
  }
  return out;
}

std::string QuoteATerm(std::string_view text) {
  std::string out = "\"";
  for (const char byte : text) {
    if (byte != '"' && byte != '\\' && !absl::ascii_iscntrl(byte)) {
      out += byte;
    } else if (const size_t index = kEscapedBytes.find(byte); index != std::string_view::npos) {
      out += {'\\', kEscapeLetters[index]};
    } else {
      out += '\\';
      for (const int shift : {6, 3, 0}) out += static_cast<char>('0' + ((byte >> shift) & 7));
    }
  }
  return out + '"';
}

}  // namespace refsynth
