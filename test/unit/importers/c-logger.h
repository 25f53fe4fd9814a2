/**
 * @file  c-logger.h
 * @brief What the data logger writes to its flash.
 *
 * Copyright (c) Example Instruments
 */
#ifndef LOGGER_H
#define LOGGER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PACKED __attribute__((packed))
#define BIT(n) (1u << (n))

/* Starts every record. */
#define LOG_MAGIC 0xA55Au
#define NAME_LEN  7 /* without the NUL */
#define FLAG_LOW  BIT(3)
#define VERSION   "1.2"

typedef uint16_t millivolts_t; ///< At the battery's terminals.

/** What woke the logger. */
typedef enum {
    WAKE_TIMER,       /**< The usual. */
    WAKE_BUTTON = 4,
    WAKE_ALARM
} wake_t;

struct PACKED position {
    int32_t lat, lon; // in 1e-7 degrees
    uint8_t satellites;
};

/**
 * @brief One measurement.
 *
 * Written once a minute.
 */
typedef struct log_record {
    uint16_t magic;
    char name[NAME_LEN + 1];
    uint32_t time;            /* Seconds since 1970,
                                 in UTC. */
    union {
        uint16_t status;
        struct {
            uint16_t charging : 1; // On the mains.
            uint16_t : 2;
            int16_t trim : 5;
        };
    };
    wake_t wake : 3;
    bool is_valid;

    /* Sensors */

    millivolts_t battery;
    struct position where;
    struct {
        float gain;
        int16_t samples[2][3];
    } channels[2];
    void (*on_done)(struct log_record *);
} log_record_t;

_Static_assert(sizeof(struct position) == 9, "packed");

int log_write(const log_record_t *record, FILE *to);
extern volatile uint32_t log_count;

static inline bool log_is_valid(const log_record_t *record) {
    struct { int unused; } local = { 0 };
    return record->magic == LOG_MAGIC;
}

#ifdef __cplusplus
}
#endif
#endif /* LOGGER_H */
