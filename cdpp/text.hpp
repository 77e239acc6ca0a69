// Text and exceptions, and the parts of the standard library that models take for granted.
#ifndef CDPP_TEXT_HPP
#define CDPP_TEXT_HPP

#include <assert.h>
#include <ctype.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <list>
#include <map>
#include <string>
#include <type_traits>
#include <vector>

using namespace std;

namespace cdpp {

// Tells the user, once for each text.
void warn(const string &text);

template <class... Arguments> string formatted(const char *format, Arguments... arguments)
{
    char text[400];
    snprintf(text, sizeof text, format, arguments...);
    return text;
}

template <class Number> using if_fraction = typename enable_if<is_floating_point<Number>::value, int>::type;
template <class Number>
using if_whole = typename enable_if<is_integral<Number>::value || is_enum<Number>::value, int>::type;

} // namespace cdpp

typedef double Value;

inline int str2Int(const string &text) { return (int)strtol(text.c_str(), nullptr, 10); }
inline float str2float(const string &text) { return strtof(text.c_str(), nullptr); }
inline Value str2Value(const string &text) { return str2float(text); }

template <class Number> int sign(Number number) { return (number > 0) - (number < 0); }

inline string lowerCase(string text)
{
    for (char &letter : text)
        letter = letter >= 'A' && letter <= 'Z' ? (char)(letter - 'A' + 'a') : letter;
    return text;
}

// A whole number joins a string as two digits or more: published files name keys such as Transition01 that way. Being
// templates, these give way to a model's own.
template <class Number, typename enable_if<is_integral<Number>::value && (sizeof(Number) > 1), int>::type = 0>
string operator+(const string &text, Number number)
{
    return text + (number >= 0 && number < 10 ? "0" : "") + to_string(number);
}

template <class Number, cdpp::if_fraction<Number> = 0> string operator+(const string &text, Number number)
{
    return text + cdpp::formatted("%g", (double)number);
}

class MException {
  public:
    MException(const string &text = "") : cw_text(text) {}
    virtual ~MException() {}
    MException &addText(const string &text)
    {
        cw_text += (cw_text.empty() ? "" : "; ") + text;
        return *this;
    }
    MException &addLocation(const string &place)
    {
        cw_place = cw_place.empty() ? place : cw_place;
        return *this;
    }
    string description() const
    {
        return (cw_text.empty() ? "an MException with no text" : cw_text) +
               (cw_place.empty() ? "" : " (" + cw_place + ")");
    }
    ostream &print(ostream &out) const { return out << description() << endl; }
    friend ostream &operator<<(ostream &out, const MException &exception) { return exception.print(out); }

  private:
    string cw_text, cw_place;
};

struct AssertException : MException {
    AssertException(const string &text = "an assertion failed") : MException(text) {}
};

struct IniRequestException : MException {
    IniRequestException(const string &text = "a key is missing") : MException(text) {}
};

struct InvalidMessageException : MException {
    InvalidMessageException(const string &text = "invalid message") : MException(text) {}
};

namespace cdpp {

template <class Exception> [[noreturn]] void throw_at(Exception exception, const string &place)
{
    exception.addLocation(place);
    throw exception;
}

} // namespace cdpp

#define MEXCEPTION_LOCATION() (std::string(__FILE__ ":") + std::to_string(__LINE__))
#define CDPP_THROW(exception) cdpp::throw_at(exception, MEXCEPTION_LOCATION())
#ifdef CDPP_VERSION_4 // its models omit the semicolon
#define MTHROW(exception) CDPP_THROW(exception);
#else
#define MTHROW(exception) CDPP_THROW(exception)
#endif
#define MASSERTMSG(condition, text)                                                                                    \
    ((condition) ? (void)0 : CDPP_THROW(AssertException("the assertion '" #condition "' failed").addText(text)))
#define MASSERT(condition)                                                                                             \
    ((condition) ? (void)0 : CDPP_THROW(AssertException("the assertion '" #condition "' failed")))

#endif
