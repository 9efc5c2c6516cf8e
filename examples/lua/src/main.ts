import { setTimeout } from 'node:timers/promises';
import * as lua from 'c-lua';
import { keep, own } from 'c-lua/core';

using state = own(lua.luaL_newstate(), lua.lua_close);
lua.luaL_openlibs(state);

/** Gives scripts a function. An error that it throws becomes an error in Lua. */
function define(name: string, body: (L: lua.lua_State | null) => number): void {
  const fn: lua.lua_CFunction = (L) => {
    try {
      return body(L);
    } catch (error) {
      // Lua is already on its way out, with an error of its own or to yield.
      if (error instanceof Error && error.name === 'LongJump') throw error;
      return lua.luaL_error(L, '%s', String(error));
    }
  };
  lua.lua_register(state, name, keep(fn));
}

define('say', (L) => {
  const count = lua.lua_gettop(L);
  console.log(Array.from({ length: count }, (_, index) => lua.luaL_tolstring(L, index + 1, null)).join(' '));
  return 0;
});

define('add', (L) => {
  lua.lua_pushinteger(L, BigInt(lua.luaL_checkinteger(L, 1)) + BigInt(lua.luaL_checkinteger(L, 2)));
  return 1;
});

define('hostname', (L) => {
  lua.lua_pushstring(L, new URL(lua.luaL_checkstring(L, 1) ?? '').hostname);
  return 1;
});

define('sleep', (L) => {
  lua.luaL_checkinteger(L, 1);
  lua.lua_settop(L, 1);
  return lua.lua_yield(L, 1);
});

/** Runs the script as a coroutine, so that Node goes on while it sleeps. Its error becomes an exception. */
async function run(script: string): Promise<void> {
  const thread = lua.lua_newthread(state);
  let status = lua.luaL_loadstring(thread, script);
  if (status === lua.LUA_OK) status = lua.lua_resume(thread, state, 0, [0]);
  while (status === lua.LUA_YIELD) {
    // The number stays on Lua's stack, as the result of `sleep`.
    await setTimeout(lua.lua_tonumber(thread, -1));
    status = lua.lua_resume(thread, state, 1, [0]);
  }
  if (status !== lua.LUA_OK) throw new Error(lua.lua_tostring(thread, -1) ?? 'the script failed');
}

try {
  await run(process.argv[2] ?? 'say("hello from", _VERSION)');
} catch (error) {
  console.log(`caught in TypeScript: ${(error as Error).message}`);
}
