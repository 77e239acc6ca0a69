// CD++'s time, in whole milliseconds.
#ifndef CDPP_TIME_HPP
#define CDPP_TIME_HPP

#include <cdpp/text.hpp>

typedef int Hours, Minutes, Seconds, MSeconds;

class Time {
  public:
    static const Time Zero, Inf;

    constexpr Time() : ms(0) {}
    constexpr Time(Hours h, Minutes m, Seconds s = 0, MSeconds milli = 0) : ms(((h * 60LL + m) * 60 + s) * 1000 + milli)
    {
    }
    template <class Whole, cdpp::if_whole<Whole> = 0> constexpr Time(Whole hours) : Time((Hours)hours, 0) {}
    template <class Fraction, cdpp::if_fraction<Fraction> = 0> Time(Fraction seconds) : Time(of_seconds((float)seconds))
    {
    }
    Time(const string &text);
    Time(const char *text) : Time(string(text)) {}

    Hours hours() const { return (Hours)(ms / 3600000); }
    Minutes minutes() const { return (Minutes)(ms / 60000 % 60); }
    Seconds seconds() const { return (Seconds)(ms / 1000 % 60); }
    MSeconds mseconds() const { return (MSeconds)(ms % 1000); }
    Time &hours(Hours h) { return *this = Time(h, minutes(), seconds(), mseconds()); }
    Time &minutes(Minutes m) { return *this = Time(hours(), m, seconds(), mseconds()); }
    Time &seconds(Seconds s) { return *this = Time(hours(), minutes(), s, mseconds()); }
    Time &mseconds(MSeconds milli) { return *this = Time(hours(), minutes(), seconds(), milli); }
    float asMsecs() const { return (float)ms; }
    string asString() const
    {
        return *this == Inf ? "..." : cdpp::formatted("%02d:%02d:%02d:%03d", hours(), minutes(), seconds(), mseconds());
    }

    friend Time operator+(const Time &a, const Time &b) { return a == Inf || b == Inf ? Inf : of_ms(a.ms + b.ms); }
    friend Time operator-(const Time &a, const Time &b) { return a == Inf || b == Inf ? Inf : of_ms(a.ms - b.ms); }
    Time &operator+=(const Time &other) { return *this = *this + other; }
    Time &operator-=(const Time &other) { return *this = *this - other; }
    friend bool operator==(const Time &a, const Time &b) { return a.ms == b.ms; }
    friend bool operator!=(const Time &a, const Time &b) { return a.ms != b.ms; }
    friend bool operator<(const Time &a, const Time &b) { return a.ms < b.ms; }
    friend bool operator<=(const Time &a, const Time &b) { return a.ms <= b.ms; }
    friend bool operator>(const Time &a, const Time &b) { return a.ms > b.ms; }
    friend bool operator>=(const Time &a, const Time &b) { return a.ms >= b.ms; }
    friend ostream &operator<<(ostream &out, const Time &time) { return out << time.asString(); }

    // These two are not CD++'s.
    long long in_ms() const { return ms; }
    static Time of_ms(long long ms)
    {
        Time time;
        time.ms = ms;
        return time;
    }

  private:
    static Time of_seconds(float seconds);

    long long ms;
};

typedef Time VTime;

#endif
