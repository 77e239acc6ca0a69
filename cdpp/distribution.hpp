// Distributions that a model sets up from its section.
#ifndef CDPP_DISTRIBUTION_HPP
#define CDPP_DISTRIBUTION_HPP

#include <cdpp/atomic.hpp>
#include <cdpp/randlib.hpp>

struct InvalidDistribution : MException {
    InvalidDistribution(const string &text = "invalid distribution") : MException(text) {}
};

class Distribution {
  public:
    static Distribution *create(const string &name)
    {
        static const kind kinds[] = {
            {"constant", {"value"}, [](const float *v) { return v[0]; }},
            {"normal", {"mean", "deviation"}, [](const float *v) { return gennor(v[0], v[1]); }},
            {"exponential", {"mean"}, [](const float *v) { return genexp(v[0]); }},
            {"poisson", {"mean"}, [](const float *v) { return (float)ignpoi(v[0]); }},
            {"chi", {"degreesfreedom"}, [](const float *v) { return genchi(v[0]); }}};
        for (const kind &each : kinds)
            if (lowerCase(name) == each.name)
                return new Distribution(each);
        throw InvalidDistribution("unknown distribution '" + name +
                                  "'; write constant, normal, exponential, poisson or chi");
    }
    virtual ~Distribution() {}
    string className() const { return chosen.name; }
    int varCount() const { return chosen.keys[1] ? 2 : 1; }
    string getVar(int index) const { return chosen.keys[checked(index)]; }
    Distribution &setVar(int index, Value value)
    {
        values[checked(index)] = (float)value;
        return *this;
    }
    float get() const { return chosen.draw(values); }

  private:
    struct kind {
        const char *name, *keys[2];
        float (*draw)(const float *values);
    };

    explicit Distribution(const kind &which) : chosen(which) {}
    int checked(int index) const
    {
        if (index < 0 || index >= varCount())
            throw InvalidDistribution("the " + className() + " distribution has no parameter " + to_string(index));
        return index;
    }

    kind chosen;
    float values[2] = {0, 0};
};

#endif
