// Encoders: any field comes out as it went in.
#include <fmt/format.h>

#include <set>

#include "conformance/suite/samples.hpp"
#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {
namespace {

// An encoder may store a field at first sight or at the second, and only then refers to it.
void send_thrice(Script& script, const HeaderList& fields) {
  script.list(fields).list(fields).list(fields);
}

Field sensitive(Field field) {
  field.never_indexed = field.mark_stated = true;
  return field;
}

std::string all_valid_octets() {
  std::string text = "a";
  for (unsigned octet = 0; octet < 256; ++octet) {
    if (!is_control(octet)) text += static_cast<char>(octet);
  }
  return text;
}

// Most encoders code a string only if that makes it shorter, so short codes surround the symbol.
void sweep_symbols(const Sweep& sweep) {
  const model::HuffmanTable& code = sweep.format().tables().code(Context::request);
  std::vector<std::string> leads;
  for (std::size_t bit = 0; bit < (code.empty() ? 1 : 8); ++bit) {
    leads.push_back(std::string(16, 'e') + (code.empty() ? "" : text_ending_at_bit(code, bit)));
  }
  for (unsigned symbol = 0; symbol < 256; ++symbol) {
    const std::string text(1, static_cast<char>(symbol));
    sweep.add(
        {fmt::format("encoder/symbol/{:02x}", symbol), sweep.sections().strings,
         fmt::format("Octet {} is written right at every bit offset, and as the last", symbol),
         is_control(symbol) ? Intent::doubtful : Intent::valid},
        [&](Script& script) {
          HeaderList fields{{"x", "a" + text + "a"}};
          for (const std::string& lead : leads) {
            fields.push_back({"x", lead + repeated(text, 3) + std::string(24, 'e')});
            if (symbol != ' ' && symbol != '\t') fields.push_back({"x", lead + text});
          }
          script.list(std::move(fields));
        });
  }
}

void sweep_lengths(const Sweep& sweep) {
  // The long lengths put the raw or the coded length on both sides of its third continuation octet.
  // There are few, because a correct encoder may take quadratic time.
  struct Kind {
    std::string_view name;
    char octet;
    std::vector<std::size_t> long_lengths;
  };
  const Kind kinds[] = {{"short-codes", 'e', {4096, 26416, 26417, 65000}},
                        {"even-codes", '&', {16384, 16510, 16511}},
                        {"long-codes", '~', {4096, 10200}},
                        {"high-octets", '\xfe', {4096, 5000}}};
  for (const Kind& kind : kinds) {
    const auto title = [&](std::string_view lengths) {
      return Title{fmt::format("encoder/length/{}-{}", kind.name, lengths),
                   sweep.sections().integers,
                   "A string's length is right at and around each change of its size"};
    };
    sweep.add(title("0-to-420"), [&](Script& script) {
      for (std::size_t first = 0; first < 420; first += 10) {
        HeaderList fields;
        for (std::size_t size = first; size < first + 10; ++size) {
          fields.push_back({"x", std::string(size, kind.octet)});
          if (size > 0 && kind.octet > 0) fields.push_back({std::string(size, kind.octet), "v"});
        }
        if (sweep.has().token_names)
          std::erase_if(fields, [](const Field& f) { return f.name.size() > 255; });
        script.list(std::move(fields));
      }
    });
    sweep.add(title("long"), [&](Script& script) {
      for (const std::size_t size : kind.long_lengths) {
        script.list({{"x", std::string(size, kind.octet)}});
      }
    });
  }
  sweep.add({"encoder/length/over-64-kib", sweep.sections().integers,
             "If a value above 64 KiB is taken, it is written whole", Intent::doubtful},
            [](Script& script) {
              script.list({{"x", std::string(65600, 'e')}});
            });
}

std::string upper_case(std::string text) {
  for (char& c : text) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return text;
}

void sweep_static_entry(const Sweep& sweep, const Field& entry, std::uint64_t index) {
  const std::string& name = entry.name;
  const auto title = [&](std::string_view use, std::string reason) {
    return Title{fmt::format("encoder/static/{}/{}", index, use), sweep.sections().static_table,
                 std::move(reason), Intent::any, context_for(name)};
  };
  sweep.add(title("field", fmt::format("Static entry {} stands for its own value only", index)),
            [&](Script& script) {
              send_thrice(script, {{name, value_for(name)}});
              send_thrice(script, {{name, entry.value}});
              if (entry.value.empty()) return;
              // The nearest misses come first: an invalid one may end the story.
              for (const std::string& value :
                   {upper_case(entry.value), entry.value + "0",
                    entry.value.substr(0, entry.value.size() - 1), std::string()}) {
                script.list({{name, value}});
              }
            });
  sweep.add(title("other-values", fmt::format("Another entry's value keeps the name {}", name)),
            [&](Script& script) {
              for (const Field& other : sweep.format().tables().static_entries) {
                if (!other.value.empty()) script.list({{name, other.value}});
              }
            });
  if (!sweep.has().never_indexed) return;
  sweep.add(
      title("sensitive", fmt::format("A sensitive {} is never indexed, whatever its value", name)),
      [&](Script& script) {
        send_thrice(script, {sensitive({name, value_for(name)})});
        script.list({sensitive({name, entry.value})});
      });
}

// Libraries give well-known names fast paths, with buffers and parsers of their own.
void sweep_name(const Sweep& sweep, const std::string& name) {
  sweep.add({"encoder/name/" + (name.starts_with(':') ? "pseudo-" + name.substr(1) : name),
             sweep.sections().literals, fmt::format("Any value can go under the name {}", name),
             Intent::any, context_for(name)},
            [&](Script& script) {
              // A map from values that is also an object has these already.
              for (const char* value : {"constructor", "toString", "__proto__"}) {
                if (!name.starts_with(':') && value_for(name) == "v1") script.list({{name, value}});
              }
              send_thrice(script, {{name, value_for(name)}});
              script.list({{name, value_for(name, 1)}});
              const std::string lead = name == ":path" ? "/" : "";
              for (const std::size_t size : {130, 300, 5000}) {
                script.list({{name, lead + sample_text(size)}});
              }
              script.list({{name, lead + std::string(200, '~')}});
              // A cookie's crumbs are the business of HTTP, which may split them.
              std::string octets = all_valid_octets();
              if (name == "cookie") std::erase(octets, ';');
              script.list({{name, octets}}).list({{name, ""}});
            });
}

void sweep_names(const Sweep& sweep) {
  const HeaderList& entries = sweep.format().tables().static_entries;
  const auto empty_table = sweep.format().new_state();
  std::set<std::string> names(common_names().begin(), common_names().end());
  names.insert({"connection", "keep-alive", "proxy-connection", "upgrade", ":protocol"});
  for (std::size_t position = 0; position < entries.size(); ++position) {
    if (entries[position].name.empty()) continue;
    sweep_static_entry(sweep, entries[position], empty_table->static_index(position));
    names.insert(entries[position].name);
  }
  for (const std::string& name : names) sweep_name(sweep, name);

  sweep.add({"encoder/near-miss/static-names", sweep.sections().static_table,
             "A name that is nearly a static one is not taken for it"},
            [&](Script& script) {
              for (const Field& entry : entries) {
                if (entry.name.empty()) continue;
                const std::string name = entry.name.substr(entry.name.starts_with(':') ? 1 : 0);
                HeaderList fields{{name + "s", entry.value},
                                  {"x" + name, entry.value},
                                  {"x", entry.value},
                                  {name.substr(0, name.size() - 1), entry.value}};
                if (name != entry.name) fields.push_back({name, entry.value});
                for (std::size_t at = 0; at < name.size(); ++at) {
                  fields.push_back({name, entry.value});
                  fields.back().name[at] = name[at] == '-' ? '_' : '0';
                }
                script.list(std::move(fields));
              }
            });
}

void sweep_near_misses(const Sweep& sweep) {
  const auto add = [&](std::string_view name, std::string reason, const HeaderList& fields,
                       Intent intent = Intent::valid) {
    sweep.add({fmt::format("encoder/near-miss/{}", name), sweep.sections().indexed,
               std::move(reason), intent},
              [&](Script& script) {
                for (const Field& field : fields) send_thrice(script, {field});
                script.list(fields);
              });
  };
  add("values", "A value that is nearly a stored one is not taken for it",
      {{"x", "value"},
       {"x", "Value"},
       {"x", "valu"},
       {"x", "values"},
       {"x", "valuf"},
       {"x", ""},
       {"x", "\xe9"},
       {"x", "\xe8"},
       {"x", "\xc3\xa9"},
       {"y", "value"},
       {"value", "x"}});
  add("boundary", "Where the name ends and the value starts is part of a field",
      {{"ab", "c"},
       {"a", "bc"},
       {"abc", ""},
       {"a", "b|c"},
       {"a|b", "c"},
       {"a", "b-c"},
       {"a-b", "c"},
       {"a", "b.c"},
       {"a.b", "c"},
       {"a", "b_c"},
       {"a_b", "c"},
       {"a", "b#c"},
       {"a#b", "c"}});
  add("after-nul", "Octets after a NUL are part of a value",
      {{"x", "a"}, {"x", {'a', '\0', 'b'}}, {"x", {'a', '\0', 'c'}}}, Intent::doubtful);

  HeaderList long_values;
  for (const std::size_t at : {0, 7, 8, 16, 31, 32, 64, 128, 255, 256, 299}) {
    long_values.push_back({"x", sample_text(300).replace(at, 1, "_")});
  }
  add("long-values", "Long values that differ in one octet are told apart", long_values);

  // Pairs that collide under multiplication by 31 and 33, sums, FNV-1a and CRC-32.
  HeaderList colliding;
  for (const char* text : {"a~", "b_", "ar", "c0", "abc", "cba", "costarring", "liquid",
                           "declinate", "macallums", "plumless", "buckeroo"}) {
    colliding.push_back({text, "v"});
    colliding.push_back({"x", text});
  }
  add("hash-collisions", "Equal hashes do not make equal fields", colliding);

  HeaderList awkward;
  for (const std::string_view value : awkward_values())
    awkward.push_back({"x", std::string(value)});
  add("awkward-values", "A value is not parsed, tidied or recoded", awkward);

  sweep.add({"encoder/near-miss/unusual-spellings", sweep.sections().literals,
             "A well-known field keeps its spelling"},
            [](Script& script) {
              for (const Field& field : unusual_spellings()) send_thrice(script, {field});
            });
}

void sweep_list_shapes(const Sweep& sweep) {
  for (const std::string name : {"x", "cookie", "set-cookie", "accept"}) {
    sweep.add({"encoder/repeated/" + name, sweep.sections().block,
               "Fields of one name are not merged, dropped or moved"},
              [&](Script& script) {
                send_thrice(script, {{name, "b=2"},
                                     {"z", "1"},
                                     {name, "a=1"},
                                     {name, "b=2"},
                                     {name, "b=2"},
                                     {"a", "1"},
                                     {name, "c=3"}});
                script.list({{name, "b=2"}});
              });
  }
  sweep.add({"encoder/order", sweep.sections().block, "Fields stay in the order of their list"},
            [](Script& script) {
              send_thrice(script, {{":path", "/"},
                                   {":scheme", "https"},
                                   {":authority", "example.com"},
                                   {":method", "GET"},
                                   {"z", "1"},
                                   {"via", "2"},
                                   {"9", "3"},
                                   {"1", "4"},
                                   {"accept", "5"}});
            });
  sweep.add(
      {"encoder/many-fields", sweep.sections().block, "A list of 1,500 fields is written whole"},
      [](Script& script) {
        HeaderList fields;
        for (std::size_t i = 0; i < 1500; ++i) fields.push_back({short_name(i % 700), "v"});
        script.list(fields).list(fields);
      });
  sweep.add({"encoder/empty-list", sweep.sections().block, "An empty list gives no field"},
            [](Script& script) {
              script.list({{"a", "b"}}).list({}).list({{"a", "b"}});
            });
  sweep.add({"encoder/empty-name", sweep.sections().literals,
             "If an empty name is taken, it stays empty", Intent::doubtful},
            [](Script& script) {
              send_thrice(script, {{"", "v"}, {"", ""}});
            });
}

void sweep_sensitive_fields(const Sweep& sweep) {
  const Field secret{"x-secret", "a-value-worth-storing"};
  const auto add = [&](std::string_view name, std::string reason, const Sweep::Plot& plot) {
    sweep.add({fmt::format("encoder/sensitive/{}", name), "7.1.3", std::move(reason)}, plot);
  };
  add("repeated", "A sensitive field is never indexed, however often it comes",
      [&](Script& script) {
        send_thrice(script, {{"a", "1"}, sensitive(secret), {"b", "2"}, sensitive(secret)});
        script.list({secret, {"a", "1"}, {"b", "2"}});
      });
  add("already-stored", "A sensitive field is a literal even if the table has it",
      [&](Script& script) {
        send_thrice(script, {secret});
        script.list({sensitive(secret), sensitive({secret.name, "other"}), secret});
      });
  add("any-size", "A sensitive field keeps its mark at any length", [&](Script& script) {
    for (const std::size_t size : {0, 1, 19, 20, 127, 3500, 5000}) {
      script.list({sensitive({"x", sample_text(size)}), sensitive({"cookie", sample_text(size)})});
    }
  });
  if (!sweep.has().streams) {
    add("no-table", "A sensitive field keeps its mark with a table of 0", [&](Script& script) {
      script.setting(0).list({sensitive(secret), sensitive({"authorization", "v"})});
    });
  }
  add("every-name-index", "A never-indexed name's index has a 4-bit prefix", [&](Script& script) {
    HeaderList fields;
    for (std::size_t i = 0; i < 100; ++i) fields.push_back({short_name(i), "v"});
    script.list(fields).list(fields);
    for (Field& field : fields) field = sensitive({field.name, "w"});
    script.list(fields);
  });
}

}  // namespace

void sweep_encoder_fields(const Sweep& sweep) {
  sweep_symbols(sweep);
  sweep_lengths(sweep);
  sweep_names(sweep);
  sweep_near_misses(sweep);
  sweep_list_shapes(sweep);
  if (sweep.has().never_indexed) sweep_sensitive_fields(sweep);
}

}  // namespace hpackcheck::sweeps
