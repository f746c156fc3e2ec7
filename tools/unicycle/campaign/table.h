/* A campaign's results, as a Markdown table or as JSON. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_TABLE_H
#define TOOLS_UNICYCLE_CAMPAIGN_TABLE_H

#include "campaign/campaign.h"

/* A row for each robot and physics. Random robots share a row. */
bool table_print(const campaign *study, unicycle_error *error);

/* Those rows, and every run. */
bool table_print_json(const campaign *study, unicycle_error *error);

#endif
