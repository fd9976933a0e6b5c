/* Stands in for ALSA's sequencer, without which Qtractor does not start its engine. A container has
 * no /dev/snd/seq. Preloaded, this opens one that has no other clients and drops every event. */

#include <string.h>

int snd_seq_open(void **handle, const char *name) {
    static char sequencer[4096];
    *handle = sequencer;
    return strcmp(name, "default") == 0 ? 0 : -1;
}

int snd_seq_create_simple_port(void) {
    static int count;
    return count++;
}

#define FINDS_NOTHING(name) int snd_seq_##name(void) { return -1; }
FINDS_NOTHING(query_next_client)
FINDS_NOTHING(query_next_port)
FINDS_NOTHING(query_port_subscribers)
FINDS_NOTHING(get_any_client_info)
FINDS_NOTHING(get_any_port_info)

#define SUCCEEDS(name) int snd_seq_##name(void) { return 0; }
SUCCEEDS(close)
SUCCEEDS(set_client_name)
SUCCEEDS(client_id)
SUCCEEDS(alloc_queue)
SUCCEEDS(free_queue)
SUCCEEDS(control_queue)
SUCCEEDS(delete_simple_port)
SUCCEEDS(drain_output)
SUCCEEDS(drop_input)
SUCCEEDS(drop_output)
SUCCEEDS(event_output)
SUCCEEDS(event_output_direct)
SUCCEEDS(remove_events)
SUCCEEDS(get_port_info)
SUCCEEDS(set_port_info)
SUCCEEDS(get_queue_status)
SUCCEEDS(get_queue_tempo)
SUCCEEDS(set_queue_tempo)
SUCCEEDS(poll_descriptors)
SUCCEEDS(poll_descriptors_count)
