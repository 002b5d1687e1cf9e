// Builds the tree of node.hpp from the events of yaml-cpp's parser. Its own tree would hide duplicate keys, aliases
// and second documents, and costs more.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/node/node.h>  // without it, clang-tidy takes the Node that parser.h declares for ours
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "common/encoding.hpp"
#include "common/files.hpp"
#include "common/limits.hpp"
#include "rig/input/source.hpp"

namespace lcdrig::input {
namespace {

using Item = Node::Item;
using KeysByName = std::unordered_map<std::string, const Item*>;

constexpr std::string_view kMergeKey = "<<";

std::size_t offset_of(const YAML::Mark& mark) { return static_cast<std::size_t>(std::max(mark.pos, 0)); }

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const Source& source, Node::Document& document, Mistakes& mistakes)
      : source_{source}, document_{document}, mistakes_{mistakes} {}

  const Item* root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (root_) source_.fail_second_document(offset_of(mark));
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Item& item = make(Shape::null, mark, 1);
    if (!open_.empty()) item.place = place_of_nothing(mark);
    attach({&item, 1, 0}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    const std::size_t values = 1 + text.size() / limits::kYamlBytesPerValue;
    Item& item = make(Shape::scalar, mark, values);
    item.text = text;
    if (tag != "?") {
      check_tag(item, tag);
      source_.check_quotes(offset_of(mark), open_.empty() ? 0 : open_.back().least_indent);
      check_escapes(item);
    }
    attach({&item, values, 0}, anchor);
  }

  // The copy stands where the alias does, and shares the anchored value's children.
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      source_.fail(offset_of(mark), "This alias stands inside the value that it names", "Move it out of that value");
    }
    const Subtree original = found->second;
    if (open_.size() + original.depth > limits::kYamlDepth) source_.fail_too_deep(offset_of(mark));
    Item& item = make(original.item->shape, mark, original.values);
    item.text = original.item->text;
    item.children = original.item->children;
    attach({&item, original.values, original.depth}, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Shape::list, mark, tag, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Shape::map, mark, tag, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    resolve_keys(*open_.back().tree.item);
    close();
  }

 private:
  // An item, and its size with every alias expanded.
  struct Subtree {
    Item* item;
    std::size_t values;
    std::size_t depth;
  };
  struct Collection {
    Subtree tree;
    YAML::anchor_t anchor;
    bool block;
    std::size_t least_indent;  // of the further lines of a quoted text in it
  };

  Item& make(Shape shape, const YAML::Mark& mark, std::size_t values) {
    values_ += values;
    if (values_ > limits::kYamlValues) {
      source_.fail(
          offset_of(mark),
          fmt::format("With its aliases expanded, the file passes the limit of {} values", limits::kYamlValues),
          "Use fewer aliases, or split the file");
    }
    return document_.items.emplace_back(Item{shape, source_.place(offset_of(mark))});
  }

  void open(Shape shape, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
            YAML::EmitterStyle::value style) {
    if (open_.size() == limits::kYamlDepth) source_.fail_too_deep(offset_of(mark));
    Item& item = make(shape, mark, 1);
    check_tag(item, tag);
    const bool block = style == YAML::EmitterStyle::Block;
    std::size_t least_indent = open_.empty() ? 0 : open_.back().least_indent;
    // With an anchor or a tag, the mark is theirs and not the first entry's.
    if (block && anchor == YAML::NullAnchor && tag == "?") least_indent = static_cast<std::size_t>(mark.column) + 1;
    open_.push_back({{&item, 1, 1}, anchor, block, least_indent});
  }

  void close() {
    const Collection done = open_.back();
    open_.pop_back();
    attach(done.tree, done.anchor);
  }

  void attach(const Subtree& child, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = child;
    if (open_.empty()) {
      root_ = child.item;
      return;
    }
    Subtree& parent = open_.back().tree;
    parent.item->children.push_back(child.item);
    parent.values += child.values;
    parent.depth = std::max(parent.depth, child.depth + 1);
  }

  Place place_of_nothing(const YAML::Mark& mark) const {
    const Collection& parent = open_.back();
    const Item& holder = *parent.tree.item;
    if (holder.shape == Shape::map && holder.children.size() % 2 == 1) return holder.children.back()->place;
    const std::size_t offset = offset_of(mark);
    const bool written = offset < source_.text().size() && static_cast<std::size_t>(mark.column) >= parent.least_indent;
    return source_.place(holder.shape == Shape::list && parent.block && !written ? source_.dash_before(offset)
                                                                                 : offset);
  }

  void note(const Item& item, std::string cause, std::string remedy) {
    mistakes_.add({document_.locate(item.place), std::move(cause), std::move(remedy)});
  }

  void check_tag(const Item& item, const std::string& tag) {
    if (tag.size() <= 1 || tag.starts_with("tag:yaml.org,2002:")) return;
    note(item, fmt::format("'{}' is a YAML tag, which has no meaning here", excerpt(tag)),
         "Remove it, or put it in quotes");
  }

  // yaml-cpp turns the escapes \_ and \N into bytes that are not UTF-8.
  void check_escapes(Item& item) {
    if (item.text.find('\0') != std::string::npos) note(item, "The text holds a NUL character", "Use single quotes");
    item.text = with_plain_spaces(item.text);
  }

  void resolve_keys(Item& map) {
    KeysByName seen;
    for (std::size_t i = 0; i < map.children.size(); i += 2) {
      const Item& key = *map.children[i];
      if (key.shape != Shape::scalar) {
        note(key, "A key must be a name", "Check the commas and brackets here, or put the name in quotes");
      } else if (const auto [first, is_new] = seen.emplace(lower(key.text), &key); !is_new) {
        note(key,
             fmt::format("Duplicate key '{}': it is already on line {}", excerpt(key.text), first->second->place.line),
             key.text == kMergeKey ? "Merge several as '<<: [*a, *b]'" : "Keep one of them");
      }
    }
    if (seen.contains(std::string{kMergeKey})) merge(map, seen);
  }

  // A map's own keys win over merged ones, and an earlier merged map over a later one.
  void merge(Item& map, KeysByName& seen) {
    const std::vector<const Item*> own = std::exchange(map.children, {});
    for (std::size_t i = 0; i < own.size(); i += 2) {
      if (own[i]->text != kMergeKey) {
        map.children.insert(map.children.end(), {own[i], own[i + 1]});
      } else if (own[i + 1]->shape == Shape::list) {
        for (const Item* other : own[i + 1]->children) take_new_entries(map, *other, seen);
      } else {
        take_new_entries(map, *own[i + 1], seen);
      }
    }
  }

  void take_new_entries(Item& map, const Item& other, KeysByName& seen) {
    if (other.shape != Shape::map) return note(other, "Only keys with values can be merged", "Write '<<: *name'");
    for (std::size_t i = 0; i < other.children.size(); i += 2) {
      const Item* key = other.children[i];
      if (seen.emplace(lower(key->text), key).second)
        map.children.insert(map.children.end(), {key, other.children[i + 1]});
    }
  }

  const Source& source_;
  Node::Document& document_;
  Mistakes& mistakes_;
  std::vector<Collection> open_;
  std::unordered_map<YAML::anchor_t, Subtree> anchors_;
  std::size_t values_ = 0;
  const Item* root_ = nullptr;
};

void run_parser(const Source& source, TreeBuilder& builder) {
  std::istringstream stream{source.text()};
  try {
    YAML::Parser parser{stream};
    // The builder refuses a second document as it starts.
    if (parser.HandleNextDocument(builder)) parser.HandleNextDocument(builder);
  } catch (const YAML::Exception& error) {
    source.fail_syntax(offset_of(error.mark), error.msg);
  }
}

}  // namespace

Node parse_yaml(std::string_view bytes, const std::string& name) {
  const Source source{bytes, name};
  const auto document = std::make_shared<Node::Document>();
  document->name = name;
  Mistakes mistakes;
  TreeBuilder builder{source, *document, mistakes};
  mistakes.attempt([&] { run_parser(source, builder); });
  mistakes.throw_if_any();
  if (!builder.root()) source.fail(0, "The file is empty", "Check that it is the right file, and that it was saved");
  return Node{document, builder.root()};
}

File load_yaml(const std::string& path) {
  std::string bytes = read_file(path, limits::kYamlBytes);
  return {parse_yaml(bytes, path), std::move(bytes)};
}

}  // namespace lcdrig::input
