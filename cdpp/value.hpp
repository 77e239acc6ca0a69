// The values of the rule language, as models use them from C++.
#ifndef CDPP_VALUE_HPP
#define CDPP_VALUE_HPP

#include <cdpp/text.hpp>

class AbstractValue {
  public:
    virtual ~AbstractValue() {}
    virtual string asString() const = 0;
    friend ostream &operator<<(ostream &out, const AbstractValue &value) { return out << value.asString(); }
};

class Real : public AbstractValue {
  public:
    static const Real zero, one;

    constexpr Real(Value value = NAN) : number(value) {}
    operator Value() const { return number; }
    Value value() const { return number; }
    Real &value(Value value) { return *this = value; }
    bool IsUndefined() const { return std::isnan(number); }
    string asString() const override { return asString(12); }
    string asString(int width, int decimals = 5) const
    {
        return IsUndefined() ? cdpp::formatted("%*s", width, "?") : cdpp::formatted("%*.*f", width, decimals, number);
    }
    static Real from_value(const AbstractValue &value)
    {
        if (const Real *real = dynamic_cast<const Real *>(&value))
            return *real;
        throw MException("the value " + value.asString() + " is a tuple, and not a plain number");
    }
    template <class Pointer, class = typename Pointer::element_type> static Real from_value(const Pointer &value)
    {
        return from_value(*value);
    }

  private:
    Value number;
};

inline Real str2Real(const string &text) { return text == "?" ? Real() : Real(str2Value(text)); }

namespace cdpp {

// The result of an operator between a Real and any number.
template <class Operand1, class Operand2, class Result>
using with_real =
    typename enable_if<(is_same<Operand1, Real>::value || is_same<Operand2, Real>::value) &&
                           is_convertible<Operand1, Value>::value && is_convertible<Operand2, Value>::value,
                       Result>::type;

inline bool equal_values(Value a, Value b)
{
    const Value tolerance = 1e-8;
    return (b - tolerance <= a && a <= b + tolerance) || (std::isnan(a) && std::isnan(b));
}

} // namespace cdpp

#define CDPP_OPERATOR(sign, Result, formula)                                                                           \
    template <class Operand1, class Operand2>                                                                          \
    cdpp::with_real<Operand1, Operand2, Result> operator sign(const Operand1 &first, const Operand2 &second)           \
    {                                                                                                                  \
        const Value a = first, b = second;                                                                             \
        return formula;                                                                                                \
    }

CDPP_OPERATOR(+, Real, a + b)
CDPP_OPERATOR(-, Real, a - b)
CDPP_OPERATOR(*, Real, (a * b))
CDPP_OPERATOR(/, Real, cdpp::equal_values(b, 0) ? NAN : a / b)
CDPP_OPERATOR(==, bool, cdpp::equal_values(a, b))
CDPP_OPERATOR(!=, bool, !cdpp::equal_values(a, b))
CDPP_OPERATOR(<=, bool, a < b || cdpp::equal_values(a, b))
CDPP_OPERATOR(>=, bool, a > b || cdpp::equal_values(a, b))
#undef CDPP_OPERATOR

#ifdef CDPP_VERSION_4

#include <memory>
#include <sstream>

typedef shared_ptr<AbstractValue> value_ptr;

template <class Element> class Tuple : public AbstractValue {
  public:
    Tuple() {}
    Tuple(initializer_list<Element> list) : elements(list) {}
    Tuple(const vector<Element> *list) : elements(*list) {}
    size_t size() const { return elements.size(); }
    const Element &operator[](long index) const
    {
        if (index < 0 || (size_t)index >= size())
            throw MException("the tuple " + asString() + " has no element " + to_string(index));
        return elements[(size_t)index];
    }
    Element &operator[](long index) { return const_cast<Element &>(static_cast<const Tuple &>(*this)[index]); }
    bool operator==(const Tuple &other) const { return elements == other.elements; }
    bool operator!=(const Tuple &other) const { return elements != other.elements; }
    string asString() const override
    {
        string text = "[";
        for (const Value element : elements)
            text += (text.size() > 1 ? ", " : "") + (std::isnan(element) ? "?" : cdpp::formatted("%g", element));
        return text + "]";
    }
    static Tuple from_value(const value_ptr &value)
    {
        if (const Tuple *tuple = dynamic_cast<const Tuple *>(value.get()))
            return *tuple;
        throw MException(string("the value ") + Real::from_value(value).value() +
                         " is a plain number, and not a tuple");
    }

  private:
    vector<Element> elements;
};

namespace cdpp {
typedef value_ptr payload;
}

#else

namespace cdpp {
typedef Value payload;
}

#endif

#endif
