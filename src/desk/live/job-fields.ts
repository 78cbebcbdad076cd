/** Under REST's names, so that a job has one shape however it reached the page. */
export const JOB_FIELDS = `fragment job on Job {
  id filename size status error metadata warnings uploader withdrawn troubles versions edits
  edited_by: editedBy
  has_memo: hasMemo
  picture_id: pictureId
  replaced_by: replacedBy
  near_misses: nearMisses
  bundle_id: bundleId
  user_id: userId
  created_at: createdAt
  completed_at: completedAt
  workflow_url: workflowUrl
  distributions {
    status attempts error cause
    missing_fields: missingFields
    other_requirements: otherRequirements
    destination_id: destinationId
    destination_name: destinationName
    remote_path: remotePath
    next_attempt_at: nextAttemptAt
    delivered_at: deliveredAt
  }
}`;
