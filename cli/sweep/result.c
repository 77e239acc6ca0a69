#include "cli/sweep/result.h"

bool result_pack(const member_result *result, cw_buffer *bytes, cw_error *error)
{
    result_head head = result->head;
    for (int i = 0; i < RESULT_PARTS; i++)
        head.sizes[i] = result->parts[i].size;
    bytes->size = 0;
    bool ok = cw_buffer_append(bytes, &head, sizeof head);
    for (int i = 0; ok && i < RESULT_PARTS; i++)
        ok = cw_buffer_append(bytes, result->parts[i].data, result->parts[i].size);
    return ok || cw_error_set(error, "out of memory");
}

bool result_unpack(const cw_buffer *bytes, member_result *result)
{
    *result = (member_result){0};
    if (bytes->size < sizeof result->head)
        return false;
    memcpy(&result->head, bytes->data, sizeof result->head);
    size_t at = sizeof result->head;
    for (int i = 0; i < RESULT_PARTS && (i != PART_MAP || at < bytes->size); i++) {
        if (result->head.sizes[i] > bytes->size - at)
            return false;
        result->parts[i] = (cw_buffer){.data = (char *)bytes->data + at, .size = result->head.sizes[i]};
        at += result->head.sizes[i];
    }
    return true;
}

const char *result_text(const member_result *result, cw_error *text)
{
    cw_error_set(text, "%.*s", (int)result->parts[PART_TEXT].size, (const char *)result->parts[PART_TEXT].data);
    return text->message;
}

bool result_output(const member_result *result, size_t index, last_output *output)
{
    const cw_buffer *outputs = &result->parts[PART_OUTPUTS];
    if (index >= outputs->size / sizeof *output)
        return false;
    memcpy(output, (const char *)outputs->data + index * sizeof *output, sizeof *output);
    output->port[sizeof output->port - 1] = '\0';
    return true;
}
