-- What a worker does. Whatever takes a token does nothing unless the record still holds it.

local BATCH = 500 -- the most that one reaping does of each kind, so that Redis stays responsive
local CLAIM_TIME = 2000000 -- microseconds in which a message that was taken should be claimed

local function held(id, token)
  local task = load(id)
  if task and task.state == 'running' and task.token == token then return task end
end

local function held_in_slot(worker, token)
  for _, id in ipairs(call('SMEMBERS', slots_key(worker))) do
    if held(id, token) then return id end
  end
end

function script.claim(worker, slots, id, token)
  if id == '' then id = held_in_slot(worker, token) or next_parked(worker, slots) end
  local task = id and load(id)
  if not task then return nil end
  if task.state == 'queued' then
    if task.long == '1' then
      if not has_slot(worker, slots, task.kind) then return park(task) end
      call('SADD', slots_key(worker), id)
    end
    enter(task, 'running', 'token', token, 'worker', worker, 'started', NOW,
      'attempts', task.attempts + 1)
    call('ZADD', LEASES, NOW + LEASE, id)
    notify('changed', id)
    if task.long == '1' then offer(worker) end
  elseif not held(id, token) then
    return nil
  end
  if task.kind == 'job' then return {id, false, record(id), heads(id, 'model', 'names')} end
  local question = call('HGET', record_key(id), 'question')
  return {id, question, record(task.job), heads(task.job, 'model', 'names', 'result')}
end

function script.renew(worker, slots, id, token, progress, long)
  local task = held(id, token)
  if not task then return 0 end
  if long == '1' and task.long ~= '1' then
    call('HSET', record_key(id), 'long', 1)
    if not has_slot(worker, slots, task.kind) then
      requeue(task, task.attempts - 1)
      park(task)
      return 0
    end
    call('SADD', slots_key(worker), id)
  end
  call('ZADD', LEASES, NOW + LEASE, id)
  call('HSET', record_key(id), 'progress', progress)
  notify('changed', id)
  return 1
end

function script.finish(id, token, summary, upload, ahead, last_chunk, status, seconds, bucket)
  local task = load(id)
  if not task or task.token ~= token then return 0 end
  if task.state ~= 'running' then return task.state == 'done' and 1 or 0 end
  if not arrived(upload, ahead) then return INCOMPLETE end
  adopt(part_key(id, 'result'), upload, last_chunk)
  if summary ~= '' then call('HSET', record_key(id), 'summary', summary) end
  conclude(task, 'done', status)
  if task.kind == 'job' then
    count('solves:' .. bucket)
    call('HINCRBYFLOAT', COUNTERS, 'solve_seconds', seconds)
  end
  return 1
end

function script.release(id, token, how, reason)
  local task = held(id, token)
  if not task then return 0 end
  if how == 'fail' then
    conclude(task, 'failed', 'failed', 'error', reason)
  elseif how == 'retry' then
    retry(task, reason)
  else
    hand_back(task)
  end
  return 1
end

function script.report(worker, slots)
  call('ZADD', WORKERS, NOW + LEASE, worker)
  call('HSET', SLOTS, worker, slots)
  offer(worker)
end

local function strike_off(worker)
  call('ZREM', WORKERS, worker)
  call('HDEL', SLOTS, worker)
  call('DEL', own_queue(worker))
end

function script.leave(worker)
  strike_off(worker)
  for _, id in ipairs(call('ZRANGE', LEASES, 0, -1)) do
    local task = load(id)
    if task.worker == worker then hand_back(task) end
  end
end

local function due(key, before)
  return call('ZRANGEBYSCORE', key, '-inf', before, 'LIMIT', 0, BATCH)
end

-- Messages leave the queue in the order of their stamps. So a task that was sent before the oldest
-- message, and is still unclaimed, has lost its own; and a backlog makes nothing look lost.
local function resend_lost_messages()
  local before = STAMP - CLAIM_TIME
  local oldest = call('LINDEX', QUEUE, -1)
  if oldest then
    before = math.min(before, string.match(cjson.decode(oldest).headers.id, '%d+') - 1)
  end
  for _, id in ipairs(due(SENT, before)) do send(id) end
end

function script.reap(with_leases)
  local lapsed = with_leases == '1' and due(LEASES, NOW) or {}
  for _, id in ipairs(lapsed) do retry(load(id), 'The worker that ran it stopped answering.') end
  resend_lost_messages()
  for _, id in ipairs(due(EXPIRY, NOW)) do remove_job(load(id)) end
  for _, worker in ipairs(due(WORKERS, NOW)) do strike_off(worker) end
  return lapsed
end
