// CD++'s time: whole milliseconds, to which version 4 adds a fraction.
#ifndef CDPP_TIME_HPP
#define CDPP_TIME_HPP

#include <cdpp/text.hpp>

typedef int Hours, Minutes, Seconds, MSeconds;

class Time {
  public:
    static const Time Zero, Inf;

    constexpr Time() : ns(0) {}
    constexpr Time(Hours h, Minutes m, Seconds s = 0, MSeconds milli = 0)
        : ns(bounded(((h * 60LL + m) * 60 + s) * 1000 + milli, most_ns / ns_per_ms) * ns_per_ms)
    {
    }
    template <class Whole, cdpp::if_whole<Whole> = 0> constexpr Time(Whole hours) : Time((Hours)hours, 0) {}
    template <class Fraction, cdpp::if_fraction<Fraction> = 0> Time(Fraction seconds) : Time(of_seconds(seconds)) {}
    Time(const string &text);
    Time(const char *text) : Time(string(text)) {}

    Hours hours() const { return (Hours)(ms() / 3600000); }
    Minutes minutes() const { return (Minutes)(ms() / 60000 % 60); }
    Seconds seconds() const { return (Seconds)(ms() / 1000 % 60); }
    MSeconds mseconds() const { return (MSeconds)(ms() % 1000); }
    Time &hours(Hours h) { return *this = Time(h, minutes(), seconds(), mseconds()); }
    Time &minutes(Minutes m) { return *this = Time(hours(), m, seconds(), mseconds()); }
    Time &seconds(Seconds s) { return *this = Time(hours(), minutes(), s, mseconds()); }
    Time &mseconds(MSeconds milli) { return *this = Time(hours(), minutes(), seconds(), milli); }
#ifdef CDPP_VERSION_4
    double asMsecs() const { return (double)ns / ns_per_ms; }
#else
    float asMsecs() const { return (float)ms(); }
#endif
    string asString() const;

    friend Time operator+(const Time &a, const Time &b) { return a == Inf || b == Inf ? Inf : of_ns(a.ns + b.ns); }
    friend Time operator-(const Time &a, const Time &b) { return a == Inf || b == Inf ? Inf : of_ns(a.ns - b.ns); }
    Time &operator+=(const Time &other) { return *this = *this + other; }
    Time &operator-=(const Time &other) { return *this = *this - other; }
    friend bool operator==(const Time &a, const Time &b) { return a.ns == b.ns; }
    friend bool operator!=(const Time &a, const Time &b) { return a.ns != b.ns; }
    friend bool operator<(const Time &a, const Time &b) { return a.ns < b.ns; }
    friend bool operator<=(const Time &a, const Time &b) { return a.ns <= b.ns; }
    friend bool operator>(const Time &a, const Time &b) { return a.ns > b.ns; }
    friend bool operator>=(const Time &a, const Time &b) { return a.ns >= b.ns; }
    friend ostream &operator<<(ostream &out, const Time &time) { return out << time.asString(); }

    // These two are not CD++'s.
    long long in_ns() const { return ns; }
    static Time of_ns(long long ns)
    {
        Time time;
        time.ns = bounded(ns, most_ns);
        return time;
    }

  private:
    enum : long long { ns_per_ms = 1000000, most_ns = LLONG_MAX / 2 }; // far beyond Inf, and no sum overflows

    static constexpr long long bounded(long long x, long long most) { return x > most ? most : x < -most ? -most : x; }
    static Time of_seconds(double seconds);
    long long ms() const { return ns / ns_per_ms; }

    long long ns;
};

typedef Time VTime;

#endif
