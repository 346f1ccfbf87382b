// The programme guide of a set-top box: one XML document, into which broadcasts are merged.
#include <cstdlib>
#include <iostream>
#include <pugixml.hpp>
#include <sstream>

namespace epg {

struct guide {
  pugi::xml_document doc;

  void add_channels(int count) {
    pugi::xml_node tv = doc.append_child("tv");
    for (int id = 0; id < count; ++id) {
      pugi::xml_node channel = tv.append_child("channel");
      channel.append_attribute("id") = id;
      channel.append_attribute("logo") = std::string(6000, 'A').c_str();
    }
  }

  void merge_broadcast(const std::string &xml) {
    pugi::xml_document update;
    update.load_string(xml.c_str());
    const pugi::xml_node programme = update.child("programme");
    pugi::xml_node channel = doc.child("tv").find_child_by_attribute("id", programme.attribute("channel").value());
    channel.append_copy(programme);
  }

  void expire(int now) {
    for (pugi::xml_node channel : doc.child("tv")) {
#ifdef FIXED
      const char *const attribute = "stop";
#else
      const char *const attribute = "end";
#endif
      while (channel.first_child().attribute(attribute).as_int(now) < now)
        channel.remove_child(channel.first_child());
    }
  }

  std::size_t now_showing(int now) const {
    const std::string query = "/tv/channel[@id=7]/programme[@stop>" + std::to_string(now) + "]";
    return doc.select_nodes(query.c_str()).size();
  }
};

} // namespace epg

int main() {
  epg::guide guide;
  guide.add_channels(150);
  for (int now = 0; now < 16000; ++now) {
    std::ostringstream xml;
    xml << "<programme channel='" << std::rand() % 150 << "' stop='" << now + 1800 << "'><title>Episode " << now
        << "</title><desc>" << std::string(60 + std::rand() % 300, 'd') << "</desc></programme>";
    guide.merge_broadcast(xml.str());
    if (now % 200 == 0)
      guide.expire(now);
    if (now % 20 == 0)
      std::cout << guide.now_showing(now) << '\n';
  }
}
