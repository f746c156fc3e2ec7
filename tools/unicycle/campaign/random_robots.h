/* Robots that the defaults were not tuned for. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_RANDOM_ROBOTS_H
#define TOOLS_UNICYCLE_CAMPAIGN_RANDOM_ROBOTS_H

#include "campaign/campaign.h"

/* Replaces the campaign's robots by `count` variants, drawn from each in turn. A variant is dropped
 * if its own design does not stand the pushes on each physics. The first seed decides the draws. */
bool random_robots_draw(campaign *study, size_t count, unicycle_error *error);

/* Writes FOLDER/NAME.ini for each of the campaign's robots, but over none of the `inputs`. */
bool random_robots_write(const campaign *study, const char *folder, const unicycle_operands *inputs,
                         unicycle_error *error);

#endif
