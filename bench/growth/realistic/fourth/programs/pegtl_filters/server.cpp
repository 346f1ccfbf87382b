#include "filter.hpp"
#include <iostream>
#include <map>
#include <vector>

class Catalogue {
  std::vector<std::pair<long, std::string>> products;
  std::map<std::string, std::shared_ptr<filter::Compiled>> plans;

  std::shared_ptr<filter::Compiled> planFor(const std::string &query) {
#ifdef FIXED
    if (plans.size() >= 64 && !plans.count(query))
      plans.erase(plans.upper_bound("updated"));
#endif
    auto &plan = plans[query];
    if (!plan)
      plan = std::make_shared<filter::Compiled>(query);
    return plan;
  }

public:
  Catalogue() {
    for (long i = 0; i < 4000; i++)
      products.emplace_back(i % 90, std::string(40 + i % 100, 'p'));
  }

  std::string search(const std::string &query) {
    auto plan = planFor(query);
    std::string page;
    for (int n = 0, from = rand() % 3990; n < 10; n++)
      if (plan->accepts(products[from + n].first))
        page += products[from + n].second;
    return page;
  }
};

int main() {
  Catalogue shop;
  for (int now = 0; now < 9000; now++) {
    bool sync = rand() % 12 == 0;
    std::cout << shop.search(sync ? "updated>" + std::to_string(1700000000 + now) + "&stock>0&shop=4"
                                  : "price>" + std::to_string(rand() % 40) + "&stock>0");
  }
}
