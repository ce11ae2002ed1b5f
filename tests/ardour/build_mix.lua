-- Builds a small mix through Ardour's own API. Every track and return has Periphon, and the master has the Monitor.
--
--   Voice    is ridden, and sends to the reverb
--   Answer   is muted for a while, and sends to the reverb
--   Guitar, Bass and Drums   have static faders, and pass through the group Band
--   Reverb   is a stereo return
--
-- Arguments: the session's folder, its name and its sample rate.

local folder, name, rate = arg[1], arg[2], tonumber(arg[3])
local CHANNELS = 24
local LAST = ARDOUR.PresentationInfo.max_order
local NO_GROUP = PBD.GroupControlDisposition.NoGroup

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "Ardour has no dummy backend")
local session = assert(create_session(folder, name, rate), "cannot create the session")

local function amplitude(decibels)
	return 10 ^ (decibels / 20)
end

-- Puts a plugin just before the fader.
local function insert(route, plugin_name, kind)
	local plugin = ARDOUR.LuaAPI.new_plugin(session, plugin_name, kind, "")
	assert(not plugin:isnil(), "Ardour does not find " .. plugin_name)
	local index = 0
	for nth = 0, 100 do
		local processor = route:nth_processor(nth)
		if processor:display_name() == "Fader" then
			break
		elseif processor:display_to_user() then
			index = index + 1
		end
	end
	assert(route:add_processor_by_index(plugin, index, nil, true) == 0, "cannot insert " .. plugin_name)
	return plugin
end

local function connect(route, target, decibels)
	route:output():disconnect_all(nil)
	for channel = 0, CHANNELS - 1 do
		route:output():audio(channel):connect(target:input():audio(channel):name())
	end
	route:panner_shell():set_bypassed(true)
	route:gain_control():set_value(amplitude(decibels), NO_GROUP)
end

local function new_bus(bus_name, inputs)
	local bus = session:new_audio_route(inputs, CHANNELS, nil, 1, bus_name, ARDOUR.PresentationInfo.Flag.AudioBus, LAST)
	bus:front():set_strict_io(false)
	return bus:front()
end

local function automate(control, points)
	for _, point in ipairs(points) do
		control:alist():add(Temporal.timepos_t(math.floor(point[1] * rate)), point[2], false, true)
	end
	control:set_automation_state(ARDOUR.AutoState.Play)
end

local master = session:master_out()
master:set_strict_io(false)
while master:n_inputs():n_audio() < CHANNELS do
	assert(master:input():add_port("", nil, ARDOUR.DataType("audio")) == 0, "cannot widen the master")
end
insert(master, "Periphon Monitor", ARDOUR.PluginType.VST3)
master:panner_shell():set_bypassed(true)

local band = new_bus("Band", CHANNELS)
connect(band, master, -4)

local reverb = new_bus("Reverb", 2)
local room = insert(reverb, "urn:ardour:a-reverb", ARDOUR.PluginType.LV2)
-- Its first parameter is the blend, which is made all wet.
assert(ARDOUR.LuaAPI.set_processor_param(room, 0, 1), "cannot set the reverb")
insert(reverb, "Periphon", ARDOUR.PluginType.VST3)
connect(reverb, master, -9)

-- The position is X, Y and Z, each as a share of its range.
local function new_track(track_name, position, target, decibels, has_send)
	local tracks = session:new_audio_track(1, CHANNELS, nil, 1, track_name, LAST, ARDOUR.TrackMode.Normal, false)
	local track = tracks:front()
	track:set_strict_io(false)
	if has_send then
		local sender = ARDOUR.RouteListPtr()
		sender:push_back(track)
		session:add_internal_sends(reverb, ARDOUR.Placement.PreFader, sender)
		track:nth_send(0):to_send():gain_control():set_value(amplitude(-3), NO_GROUP)
	end
	local plugin = insert(track, "Periphon", ARDOUR.PluginType.VST3)
	local labels = plugin:to_insert():plugin(0)
	for index = 0, labels:parameter_count() - 1 do
		local share = position[labels:parameter_label(index)]
		if share then
			local _, _, range = ARDOUR.LuaAPI.plugin_automation(plugin, index)
			local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
			local value = range.lower + share * (range.upper - range.lower)
			automate(plugin:to_automatable():automation_control(parameter, false), { { 0, value } })
		end
	end
	connect(track, target, decibels)
	return track
end

local voice = new_track("Voice", { X = 0.5, Y = 1, Z = 0.5 }, master, 0, true)
automate(voice:gain_control(), { { 0, amplitude(-2) }, { 3, amplitude(-2) }, { 5, amplitude(-14) }, { 8, amplitude(2) }, { 9, amplitude(-2) } })
local answer = new_track("Answer", { X = 0.1, Y = 0.1, Z = 0.9 }, master, -5, true)
automate(answer:mute_control(), { { 0, 0 }, { 6.1, 1 }, { 9.4, 0 } })
new_track("Guitar", { X = 0.85, Y = 0.6, Z = 0.7 }, band, -3)
new_track("Bass", { X = 0.45, Y = 0.9, Z = 0.5 }, band, 1.5)
new_track("Drums", { X = 0.3, Y = 0.4, Z = 0.5 }, band, -8)

assert(session:save_state("", false, false, false, false, false) == 0, "cannot save the session")
close_session()
